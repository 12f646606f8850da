#include "raster/survey.h"

#include "raster/sampled.h"

namespace leapwave::raster {
namespace {

// Layers thinner than this share of a cell are rounding, such as the gap between two shapes that are meant to touch.
constexpr double kThinnest = 1e-7;
// A cell with more landmarks than this along an axis is divided evenly, which bounds the work in any cell.
constexpr size_t kMostCuts = 48;
// The wide cell of a node has more of them, and needs less accuracy.
constexpr size_t kMostNodeCuts = 6;
constexpr size_t kMostPlanes = 12;

// The three-point Gauss rule on [0, 1].
constexpr double kGaussAt[] = {0.5 - 0.3872983346207417, 0.5, 0.5 + 0.3872983346207417};
constexpr double kTwoPointGauss[] = {0.5 - 0.2886751345948129, 0.5 + 0.2886751345948129};
constexpr double kGaussWeight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

// Leaves `low`, the distinct values between the two, and `high`, in rising order.
void tidy(std::vector<double>& values, double low, double high) {
  const double gap = kThinnest * (high - low);
  std::erase_if(values, [&](double value) { return !(value > low + gap && value < high - gap); });
  values.push_back(low);
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end(), [&](double a, double b) { return b - a <= gap; }),
               values.end());
  values.push_back(high);
}

void add(std::vector<Fill>& fills, uint32_t medium, double fraction) {
  for (Fill& fill : fills) {
    if (fill.medium != medium) continue;
    fill.fraction += fraction;
    return;
  }
  fills.push_back({medium, fraction});
}

}  // namespace

void Surveyor::begin(const Cell& cell) {
  cell_ = &cell;
  active_ = squarest_ = 0;
  normals_ = {};
  for (int axis = 0; axis < 3; axis++) {
    if (width(axis) > 0) active_ |= cell.varies & only(axis);
    tallies_[axis].fills.clear();
    tallies_[axis].along_lines = 0;
  }
}

// Each side of the point has its own two-point Gauss rule, so half a cell at a mirror gets the lines of the whole.
const Survey& Surveyor::glance(const Cell& cell) {
  begin(cell);
  const auto place = [&](int axis, std::vector<Node>& nodes) {
    nodes.clear();
    if (!active(axis)) return nodes.push_back({cell.at[axis], 1, 1});
    for (double end : {cell.box.min[axis], cell.box.max[axis]}) {
      const double reach = end - cell.at[axis];
      for (double share : kTwoPointGauss) {
        const double at = cell.at[axis] + share * reach;
        if (reach != 0) nodes.push_back({at, std::abs(reach) / (2 * width(axis)), window(axis, at)});
      }
    }
  };
  for (int axis = 0; axis < 3; axis++) {
    if (!active(axis)) continue;
    const auto [u, v] = plane_axes(axis);
    place(u, outer_nodes_);
    place(v, inner_nodes_);
    Line path = line(axis, cell.at);
    for (const Node& first : outer_nodes_) {
      for (const Node& second : inner_nodes_) {
        path.through[u] = first.at;
        path.through[v] = second.at;
        follow(path, first.weight * second.weight, first.window * second.window);
      }
    }
  }
  combine();
  return survey_;
}

const Survey& Surveyor::survey(const Cell& cell) {
  begin(cell);
  if (take_portion()) return survey_;
  find_landmarks();
  squarest_ = squarest_axes();
  for (int axis = 0; axis < 3; axis++) {
    if (!active(axis) || (squarest_ && !(squarest_ & only(axis)))) continue;
    // The order of the two sums may depend on the field's direction, but never on what an axis is called.
    const auto [u, v] = plane_axes(axis);
    const bool impartial = axis == component_ || component_ == kEveryComponent;
    if (impartial && active_ == 7 && (landmarks_.sloping & only(u)) && (landmarks_.sloping & only(v))) {
      sweep(axis, u, v, 0.5);
      sweep(axis, v, u, 0.5);
    } else if (v == component_) {
      sweep(axis, v, u, 1);
    } else {
      sweep(axis, u, v, 1);
    }
  }
  combine();
  return survey_;
}

const std::vector<Fill>& Surveyor::fills(const Cell& cell) {
  const auto is_met = [&](const Structure* structure) { return structure->solid->cover(cell.box).meets; };
  if (std::ranges::none_of(cell.structures, is_met)) return survey_.fills = {{cell.base, 1}};
  const Cover top = cell.structures[0]->solid->cover(cell.box);
  if (top.fills()) return survey_.fills = {{cell.structures[0]->medium, 1}};
  if (!survey(cell).fills.empty()) return survey_.fills;
  const auto holds_point = [&](const Structure* structure) { return structure->solid->contains(cell.at); };
  const auto topmost = std::ranges::find_if(cell.structures, holds_point);
  return survey_.fills = {{topmost == cell.structures.end() ? cell.base : (*topmost)->medium, 1}};
}

// Lets a solid that is alone in the cell measure itself.
bool Surveyor::take_portion() {
  if (cell_->structures.size() != 1 || !(width(0) > 0 && width(1) > 0 && width(2) > 0)) return false;
  const Structure& structure = *cell_->structures[0];
  const std::optional<Portion> portion = structure.solid->portion(cell_->box, cell_->at);
  if (!portion) return false;
  survey_.fills = {{cell_->base, 1 - portion->fraction}, {structure.medium, portion->fraction}};
  if (structure.medium < cell_->base) std::swap(survey_.fills[0], survey_.fills[1]);
  std::erase_if(survey_.fills, [](const Fill& fill) { return !(fill.fraction > kThinnest); });
  survey_.normals = survey_.fills.size() > 1 ? portion->normals.mean() : Normals{};
  return true;
}

// Lines along one axis meet all of a surface that turns little, so the other axes add nothing. Ties are all taken,
// which keeps a symmetry of the scene.
Axes Surveyor::squarest_axes() const {
  if (cell_->structures.size() != 1 || active_ != 7) return 0;
  const std::optional<Point> normal = cell_->structures[0]->solid->facing(cell_->box, cell_->at);
  if (!normal) return 0;
  const double most = std::max({std::abs((*normal)[0]), std::abs((*normal)[1]), std::abs((*normal)[2])});
  Axes axes = 0;
  for (int axis = 0; axis < 3; axis++) {
    if (std::abs((*normal)[axis]) >= (1 - 1e-6) * most) axes |= only(axis);
  }
  return axes;
}

Line Surveyor::line(int axis, const Point& through) const {
  return {axis, through, cell_->box.min[axis], cell_->box.max[axis]};
}

void Surveyor::find_landmarks() {
  for (int axis = 0; axis < 3; axis++) {
    landmarks_.planes[axis].clear();
    landmarks_.corners[axis].clear();
  }
  landmarks_.radius = kInfinity;
  landmarks_.oblique = 0;
  landmarks_.sloping = 0;
  landmarks_.creases.clear();
  for (const Structure* structure : cell_->structures) structure->solid->mark(cell_->box, landmarks_);
  double widest = 0;
  for (int axis = 0; axis < 3; axis++) {
    if (!active(axis)) continue;
    widest = std::max(widest, width(axis));
    std::vector<double>&planes = landmarks_.planes[axis], &corners = landmarks_.corners[axis];
    tidy(planes, cell_->box.min[axis], cell_->box.max[axis]);
    corners.insert(corners.end(), planes.begin(), planes.end());
    if (planes.size() > kMostPlanes) planes.erase(planes.begin() + 1, planes.end() - 1);
  }
  // Tight curves, and the creases where two oblique surfaces meet, are not polynomials between landmarks.
  panels_ = landmarks_.oblique > 1 || landmarks_.radius < 1.9 * widest ? (component_ == kEveryComponent ? 2 : 4) : 1;
}

// Adds the coordinates along `axis` at which creases pass a level of another axis.
void Surveyor::cut_at_creases(int axis, int fixed, double level) {
  for (const auto& [from, to] : landmarks_.creases) {
    if ((from[fixed] > level) == (to[fixed] > level)) continue;
    cuts_.push_back(from[axis] + (to[axis] - from[axis]) * (level - from[fixed]) / (to[fixed] - from[fixed]));
  }
}

// Nodes along `axis` for a sum over sections of the cell. A section spans the `free` axes, and passes through `through`
// on the others. Its contents change smoothly until a surface passes one of its corners or a landmark.
void Surveyor::place_nodes(int axis, Axes free, const Point& through, std::vector<Node>& nodes) {
  nodes.clear();
  if (!active(axis)) return nodes.push_back({cell_->at[axis], 1, 1});
  cuts_ = landmarks_.corners[axis];
  const bool sloping = landmarks_.sloping & only(axis);
  if (sloping) {
    const auto stations = [&](int other) {
      return free & active_ & only(other) ? std::span<const double>(landmarks_.planes[other])
                                          : std::span<const double>(&through[other], 1);
    };
    const auto [u, v] = plane_axes(axis);
    Line edge = line(axis, through);
    spans_.clear();
    for (double at_u : stations(u)) {
      for (double at_v : stations(v)) {
        edge.through[u] = at_u;
        edge.through[v] = at_v;
        for (const Structure* structure : cell_->structures) structure->solid->trace(edge, spans_);
      }
    }
    for (const Span& span : spans_) {
      cuts_.push_back(span.enter);
      cuts_.push_back(span.leave);
    }
    for (int fixed : {u, v}) {
      if (!(free & only(fixed))) cut_at_creases(axis, fixed, through[fixed]);
    }
  }
  tidy(cuts_, cell_->box.min[axis], cell_->box.max[axis]);
  const size_t most_cuts = component_ == kEveryComponent && sloping ? kMostNodeCuts : kMostCuts;
  int most_panels = !sloping || cuts_.size() > kMostCuts / 4 ? 1 : panels_;
  if (cuts_.size() > most_cuts) {
    cuts_.erase(cuts_.begin() + 1, cuts_.end() - 1);
    most_panels = int(most_cuts);
  }
  for (size_t n = 1; n < cuts_.size(); n++) {
    // A short stretch holds little of the cell, so it needs fewer. The margin keeps rounding from deciding.
    const double share = (cuts_[n] - cuts_[n - 1]) / width(axis);
    const int panels = std::min(most_panels, 1 + int(1.9999 * most_panels * share));
    const double length = (cuts_[n] - cuts_[n - 1]) / panels;
    for (int panel = 0; panel < panels; panel++) {
      for (int k = 0; k < 3; k++) {
        const double at = cuts_[n - 1] + length * (panel + kGaussAt[k]);
        nodes.push_back({at, kGaussWeight[k] * length / width(axis), window(axis, at)});
      }
      if (sloping) continue;
      // All sections between two landmarks are alike, so one stands for the three.
      Node merged{nodes[nodes.size() - 2].at, length / width(axis), 0};
      for (int k = 0; k < 3; k++, nodes.pop_back()) merged.window += kGaussWeight[k] * nodes.back().window;
      nodes.push_back(merged);
    }
  }
}

void Surveyor::sweep(int axis, int outer, int inner, double weight) {
  Line path = line(axis, cell_->at);
  place_nodes(outer, only(axis) | only(inner), path.through, outer_nodes_);
  for (const Node& first : outer_nodes_) {
    path.through[outer] = first.at;
    place_nodes(inner, only(axis), path.through, inner_nodes_);
    for (const Node& second : inner_nodes_) {
      path.through[inner] = second.at;
      follow(path, weight * first.weight * second.weight, first.window * second.window);
    }
  }
}

// Adds the length that each medium takes up on a line, and each place where the medium changes.
void Surveyor::follow(const Line& path, double weight, double side_window) {
  spans_.clear();
  span_media_.clear();
  for (const Structure* structure : cell_->structures) {
    structure->solid->trace(path, spans_);
    while (span_media_.size() < spans_.size()) span_media_.push_back(structure->medium);
  }
  const auto medium_of = [&](size_t span) { return span < spans_.size() ? span_media_[span] : cell_->base; };
  const double gap = kThinnest * width(path.axis), per_length = weight / width(path.axis);
  size_t before = 0;
  for (double from = path.low; from < path.high;) {
    // The topmost span just past `from` shows until it ends or one above it starts.
    const double probe = from + gap;
    double to = path.high;
    size_t top = 0;
    for (; top < spans_.size(); top++) {
      const Span& span = spans_[top];
      if (span.leave <= probe || span.leave - span.enter <= gap) continue;
      to = std::min(to, span.enter <= probe ? span.leave : span.enter);
      if (span.enter <= probe) break;
    }
    if (to >= path.high - gap) to = path.high;
    add(tallies_[path.axis].fills, medium_of(top), (to - from) * per_length);
    if (from > path.low && medium_of(top) != medium_of(before)) {
      const Point& normal = top < before ? spans_[top].enter_normal : spans_[before].leave_normal;
      cross(path.axis, medium_of(before), medium_of(top), normal, per_length * side_window * window(path.axis, from));
    }
    before = top;
    from = to;
  }
}

// How much an interface counts in the mean normal.
double Surveyor::prominence(uint32_t from, uint32_t to, int component) const {
  if (component == kEveryComponent)
    return std::max({prominence(from, to, 0), prominence(from, to, 1), prominence(from, to, 2)});
  const Element &a = scene_.media[from][component], &b = scene_.media[to][component];
  if (a.kind == Kind::pec || b.kind == Kind::pec) return 0;
  if (a.kind == Kind::metal || b.kind == Kind::metal)
    return scene_.averaging.metal != MetalAveraging::none || scene_.averaging.surfaces;
  // A faint interface must not turn the normal of a strong one. The floor serves media that differ only in loss.
  const double first = permittivity_at(a, cell_->at), second = permittivity_at(b, cell_->at);
  return std::abs(first - second) / (first + second) + 1e-9;
}

// Lines along axis a meet a surface |n_a| times per unit area. Weighting each meeting by |n_a| again makes the three
// axes add up to the area, as the squares of n add up to one. Dividing by |n_a| gives the area from one axis.
void Surveyor::cross(int axis, uint32_t from, uint32_t to, Point normal, double weight) {
  weight *= prominence(from, to, component_);
  for (int k = 0; k < 3; k++) {
    if (!active(k)) normal[k] = 0;
  }
  const double length = norm(normal);
  if (!(length > 0 && weight > 0)) return;
  for (double& part : normal) part /= length;
  const double cosine = std::abs(normal[axis]);
  const double area = squarest_ ? weight / cosine : weight * cosine;
  normals_.add(normal, area);
  tallies_[axis].along_lines += area * cosine * cosine;
}

// Each axis gives its own fractions. Those from lines that meet the interface most squarely are the most accurate.
void Surveyor::combine() {
  const double area = normals_.area;
  double total = 0;
  survey_.normals = normals_.mean();
  survey_.fills.clear();
  for (const Tally& tally : tallies_) {
    const double squareness = area > 0 ? tally.along_lines / area : 1, trust = squareness * squareness;
    for (const Fill& fill : tally.fills) {
      add(survey_.fills, fill.medium, trust * fill.fraction);
      total += trust * fill.fraction;
    }
  }
  for (Fill& fill : survey_.fills) fill.fraction /= total;
  std::erase_if(survey_.fills, [](const Fill& fill) { return !(fill.fraction > kThinnest); });
  std::sort(survey_.fills.begin(), survey_.fills.end(),
            [](const Fill& a, const Fill& b) { return a.medium < b.medium; });
}

}  // namespace leapwave::raster
