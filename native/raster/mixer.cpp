#include "raster/mixer.h"

#include "raster/sampled.h"

namespace leapwave::raster {
namespace {

// The topmost medium at a probe next to the sample point. A sheet has no inside, so the probe stays in its plane.
uint32_t medium_at(const Cell& cell, const Point& probe) {
  for (const Structure* structure : cell.structures) {
    const Box& bounds = structure->solid->bounds();
    Point point = probe;
    for (int axis = 0; axis < 3; axis++) {
      if (bounds.min[axis] == bounds.max[axis]) point[axis] = cell.at[axis];
    }
    if (structure->solid->contains(point)) return structure->medium;
  }
  return cell.base;
}

}  // namespace

std::span<const Share> Mixer::mix(const Cell& cell) {
  uint32_t at_point = staircase(cell);
  const Averaging& rules = scene_.averaging;
  const Survey* survey = nullptr;
  if (rules.conformal && kind(at_point) == Kind::pec) {
    survey = &surveyor_.survey(cell);
    at_point = beside_pec(*survey, at_point);
  }
  shares_.clear();
  const bool metal_is_averaged = rules.metal != MetalAveraging::none;
  if (kind(at_point) != Kind::pec && (metal_is_averaged || (rules.dielectric && kind(at_point) == Kind::dielectric))) {
    if (!element(at_point).staircase) average(survey ? *survey : surveyor_.survey(cell), at_point, cell.at);
  }
  if (shares_.size() < 2) shares_.assign(1, {shares_.empty() ? at_point : shares_[0].medium, 1});
  return shares_;
}

// The medium at the sample point. A point on the surface of PEC is PEC even where a later structure touches it.
uint32_t Mixer::staircase(const Cell& cell) const {
  const uint32_t topmost = medium_at(cell, cell.at);
  const auto is_pec = [&](const Structure* structure) { return kind(structure->medium) == Kind::pec; };
  if (kind(topmost) == Kind::pec) return topmost;
  if (kind(cell.base) != Kind::pec && std::none_of(cell.structures.begin(), cell.structures.end(), is_pec)) {
    return topmost;
  }
  for (Axes above = 0; above < 8; above++) {
    Point probe = cell.at;
    for (int axis = 0; axis < 3; axis++) {
      const double step = (above & only(axis) ? 4 : -4) * slack(probe[axis]);
      probe[axis] = std::clamp(probe[axis] + step, cell.box.min[axis], cell.box.max[axis]);
    }
    const uint32_t beside = medium_at(cell, probe);
    if (kind(beside) == Kind::pec) return beside;
  }
  return topmost;
}

// The medium that takes up most of the cell outside PEC, if there is one.
uint32_t Mixer::beside_pec(const Survey& survey, uint32_t pec) const {
  Fill most{pec, 0};
  for (const Fill& fill : survey.fills) {
    if (kind(fill.medium) != Kind::pec && fill.fraction > most.fraction) most = fill;
  }
  return most.medium;
}

// Leaves no shares where the rules ask for a staircase.
void Mixer::average(const Survey& survey, uint32_t at_point, const Point& at) {
  for (const Fill& fill : survey.fills) {
    if (element(fill.medium).staircase) return;
  }
  // The margin keeps rounding from deciding an interface at exactly 45°.
  const bool tangential = survey.normal_square < 0.5 + 1e-6;
  const MetalAveraging metal = scene_.averaging.metal;
  const bool with_metal = metal == MetalAveraging::all || (metal == MetalAveraging::tangential && tangential);
  if (keep(survey, with_metal)) {
    for (const Fill& fill : fills_) shares_.push_back({fill.medium, float(fill.fraction)});
  } else if (kind(at_point) == Kind::metal ? with_metal : scene_.averaging.dielectric) {
    // Metal at the point that takes up no volume is a sheet, and a volume average leaves it out.
    weigh_polarised(survey.normal_square, at);
  }
}

// Keeps the fills that are to be averaged, scaled to add up to one, and tells whether one of them is metal.
bool Mixer::keep(const Survey& survey, bool with_metal) {
  fills_.clear();
  double total = 0;
  bool has_metal = false;
  for (const Fill& fill : survey.fills) {
    const bool metal = kind(fill.medium) == Kind::metal;
    if (kind(fill.medium) == Kind::pec || (metal && !with_metal)) continue;
    fills_.push_back(fill);
    total += fill.fraction;
    has_metal |= metal;
  }
  for (Fill& fill : fills_) fill.fraction /= total;
  return has_metal;
}

//   eps = n² h + (1 - n²) <eps_m>, where h = 1 / <1 / eps_m>
//   weight_m = d eps / d eps_m = f_m (n² h² / eps_m² + 1 - n²)
void Mixer::weigh_polarised(double normal_square, const Point& at) {
  const auto permittivity = [&](const Fill& fill) { return permittivity_at(element(fill.medium), at); };
  if (fills_.empty()) return;
  double mean_inverse = 0;
  for (const Fill& fill : fills_) mean_inverse += fill.fraction / permittivity(fill);
  for (const Fill& fill : fills_) {
    const double across = 1 / (mean_inverse * permittivity(fill));
    shares_.push_back({fill.medium, float(fill.fraction * (normal_square * across * across + 1 - normal_square))});
  }
}

}  // namespace leapwave::raster
