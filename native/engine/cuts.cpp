#include "engine/cuts.h"

#include <cmath>
#include <numeric>
#include <ranges>

#include "engine/tiling.h"

namespace leapwave::engine {
namespace {

// A rank's rows may take this much over an even share of the memory, which leaves room for messages within 1.25.
constexpr double kMemoryExcess = 1.16;
constexpr double kNegligibleBytes = 2e6;
// A diamond takes its rows through width / phases steps, and the trip to memory costs about as much as this many.
constexpr double kStepsPerTrip = 1.5;
// Each count of columns is tried for this many from the fewest. After them, each try has a tenth more.
constexpr int kCloseTries = 24;
// A shift settles one cut, so it is worth less to many ranks. The shifts that are tried, times the ranks:
constexpr int kShiftTries = 64;
constexpr int kHalvings = 20;

// The sum of a load over the rows below any place, even one between rows or past the end of a periodic axis.
class Cumulative {
 public:
  Cumulative(const std::vector<double>& loads, bool periodic) : sums_(loads.size() + 1), periodic_(periodic) {
    std::partial_sum(loads.begin(), loads.end(), sums_.begin() + 1);
  }

  double total() const { return sums_.back(); }
  double between(double first, double end) const { return below(end) - below(first); }

 private:
  double below(double place) const {
    const double rows = double(sums_.size() - 1);
    const double turns = periodic_ ? std::floor(place / rows) : 0;
    const double inside = std::clamp(place - turns * rows, 0.0, rows);
    const size_t row = std::min(size_t(inside), sums_.size() - 2);
    return turns * total() + std::lerp(sums_[row], sums_[row + 1], inside - double(row));
  }

  std::vector<double> sums_;
  bool periodic_;
};

// The least value that `suffices`, which `most` does.
template <class Suffices>
double least_sufficient(double least, double most, Suffices suffices) {
  if (suffices(least)) return least;
  for (int halving = 0; halving < kHalvings; halving++) {
    const double middle = std::sqrt(least * most);
    (suffices(middle) ? most : least) = middle;
  }
  return most;
}

class Cutter {
 public:
  Cutter(const Profile& profile, const Team& team)
      : team_(team), work_(profile.work, profile.periodic), bytes_(profile.bytes, profile.periodic) {}

  double even_work() const { return work_.total() / team_.ranks; }
  double allowed_bytes() const { return kMemoryExcess * all_bytes() / team_.ranks + kNegligibleBytes; }

  // The least work for the busiest rank, within the memory that is allowed, or else the least that will do.
  std::vector<Share> balanced(const Diamonds& diamonds) const {
    const auto fits = [&](double work, double bytes) { return !filled(diamonds, work, bytes).empty(); };
    const double all_work = 2 * work_.total();
    const double bytes = least_sufficient(allowed_bytes(), allowed_bytes() + 2 * all_bytes(),
                                          [&](double each) { return fits(all_work, each); });
    const double work = least_sufficient(even_work(), all_work, [&](double each) { return fits(each, bytes); });
    return filled(diamonds, work, bytes);
  }

 private:
  double all_bytes() const { return bytes_.total() + team_.first_rank_bytes; }

  Share share_of(const Diamonds& diamonds, Range positions, int rank) const {
    const double rows_apart = double(diamonds.rows) / (diamonds.phases * diamonds.columns);
    const auto middle_of_cut = [&](int position) {
      return (position + (diamonds.phases - 1) / 2.0) * rows_apart - diamonds.shift;
    };
    const bool is_last = !diamonds.periodic && positions.end == diamonds.positions().end;
    const Range held = diamonds.held_rows(positions);
    return {positions,
            work_.between(middle_of_cut(positions.first), is_last ? diamonds.rows : middle_of_cut(positions.end)),
            bytes_.between(held.first, held.end) + (rank == 0 ? team_.first_rank_bytes : 0)};
  }

  // Each rank in turn takes all that it may, and leaves enough for the others. Empty if that does not cover the grid.
  std::vector<Share> filled(const Diamonds& diamonds, double most_work, double most_bytes) const {
    const Range all = diamonds.positions();
    const int fewest = diamonds.fewest_positions();
    std::vector<Share> shares;
    for (int rank = 0, first = all.first; rank < team_.ranks; rank++, first = shares.back().positions.end) {
      const int last_end = all.end - (team_.ranks - 1 - rank) * fewest;
      const auto ends = std::views::iota(rank + 1 < team_.ranks ? first + fewest : all.end, last_end + 1);
      const auto too_far = std::ranges::partition_point(ends, [&](int end) {
        const Share share = share_of(diamonds, {first, end}, rank);
        return share.work <= most_work && share.bytes <= most_bytes;
      });
      if (too_far == ends.begin()) return {};
      shares.push_back(share_of(diamonds, {first, *(too_far - 1)}, rank));
    }
    return shares;
  }

  const Team team_;
  const Cumulative work_, bytes_;
};

int most_ranks(const Diamonds& diamonds) { return diamonds.positions().size() / diamonds.fewest_positions(); }

double slowness_of(const Diamonds& diamonds) {
  return 1 + kStepsPerTrip * diamonds.phases * diamonds.columns / diamonds.rows;
}

// Wide diamonds step faster. Narrow ones let the cuts lie where they should, and share fewer rows.
double cost_of(const Cuts& cuts, double allowed_bytes) {
  const double work = std::ranges::max(cuts.shares, {}, &Share::work).work;
  const double excess = std::max(1.0, std::ranges::max(cuts.shares, {}, &Share::bytes).bytes / allowed_bytes);
  return work * slowness_of(cuts.diamonds) * std::pow(excess, 6);
}

}  // namespace

Cuts cut_between(const Profile& profile, const Team& offered) {
  const int rows = int(profile.work.size());
  const Diamonds narrowest{rows, profile.periodic, profile.phases, std::max(1, rows / Diamonds::kNarrowest)};
  const Team team{std::min(offered.ranks, most_ranks(narrowest)), offered.threads, offered.first_rank_bytes};
  if (rows < 2 * Diamonds::kNarrowest || team.ranks < 2) return {narrowest, {}};

  const Cutter cutter(profile, team);
  const GridShape each{profile.planes, rows / team.ranks, false, false, profile.phases};
  const int widest = tile_width(each, profile.row_bytes, find_caches(), team.threads);
  Cuts best{narrowest, cutter.balanced(narrowest)};
  Diamonds diamonds = narrowest;
  diamonds.columns = (rows + widest - 1) / widest;
  for (int tries = 1; diamonds.columns < narrowest.columns; tries++) {
    if (cutter.even_work() * slowness_of(diamonds) >= cost_of(best, cutter.allowed_bytes())) break;
    const int stride = 1 + diamonds.most_shift() * team.ranks / kShiftTries;
    for (Diamonds shifted = diamonds; shifted.shift <= diamonds.most_shift(); shifted.shift += stride) {
      if (most_ranks(shifted) < team.ranks) continue;
      const Cuts cuts{shifted, cutter.balanced(shifted)};
      if (cost_of(cuts, cutter.allowed_bytes()) < cost_of(best, cutter.allowed_bytes())) best = cuts;
    }
    // An even grid is cut evenly if the ranks divide the columns.
    const int more = diamonds.columns + 1 + diamonds.columns / 10;
    const int next_multiple = (diamonds.columns / team.ranks + 1) * team.ranks;
    diamonds.columns = tries < kCloseTries ? diamonds.columns + 1 : std::max(next_multiple, more - more % team.ranks);
  }
  return best;
}

}  // namespace leapwave::engine
