// One rank's part of a run that is split along the engine's y.
//
// The diamonds of tiling.h are the same on every rank, and each belongs to one of them, so no row is stepped twice.
// A diamond between the u cuts a and a + 1 and the v cuts b and b + 1 has the level a - b, and the position
// (phases - 1) a + b. Positions follow each other along y, `phases` to a diamond's width, and a rank takes a range of
// them. A cut between two ranks is therefore a zigzag, and both hold the rows that it crosses.
#pragma once

#include <algorithm>
#include <cstdint>

namespace leapwave::engine {

struct Range {
  int first, end;

  int size() const { return end - first; }
  bool holds(int n) const { return n >= first && n < end; }
};

constexpr int floor_of(int64_t dividend, int64_t divisor) { return int(dividend / divisor - (dividend % divisor < 0)); }
constexpr int modulo(int dividend, int divisor) { return dividend - floor_of(dividend, divisor) * divisor; }

// On a periodic axis, rows here go on past both ends.
struct Diamonds {
  static constexpr int kNarrowest = 4;

  int rows;
  bool periodic;
  int phases;
  int columns;
  // Between walls, all diamonds may lie lower by up to the rows between two positions. That lets a cut lie anywhere.
  int shift = 0;

  int most_shift() const { return periodic ? 0 : rows / (phases * columns) - 1; }
  Range positions() const { return {periodic ? 0 : 1 - phases, phases * columns + (shift > 0)}; }

  // The lowest that a diamond at this position steps.
  int first_row(int position) const { return unshifted_row(position) - shift; }

  // The rows that are stepped or read from both sides of the cut below a position.
  Range shared_rows(int position) const {
    const int stepped_end = -unshifted_row(1 - position - phases) - shift;
    return {first_row(position) - (phases - 1), stepped_end + 1};
  }

  // With this many positions, a rank shares no row with both its neighbours, nor one beyond a wall.
  int fewest_positions() const {
    return phases - 1 - floor_of(-int64_t(phases) * (phases + 2) * columns, rows) + (shift > 0);
  }

  Range held_rows(Range taken) const { return inside({shared_rows(taken.first).first, shared_rows(taken.end).end}); }

  // Each row counts for one rank, in sums over the grid.
  Range own_rows(Range taken) const { return inside({first_row(taken.first), first_row(taken.end)}); }

 private:
  int unshifted_row(int position) const { return floor_of(int64_t(position) * rows, int64_t(phases) * columns); }
  Range inside(Range some) const { return periodic ? some : Range{std::max(0, some.first), std::min(rows, some.end)}; }
};

enum Side : int { kLower, kUpper };
constexpr Side kSides[]{kLower, kUpper};

struct Slab {
  Diamonds diamonds;
  Range positions;
  int rank, ranks;
  // That of the whole grid's recorders, since packed sums are rounded after each pass.
  int longest_pass;

  bool is_cut(Side side) const { return diamonds.periodic || (side == kLower ? rank > 0 : rank + 1 < ranks); }
  int neighbour(Side side) const { return modulo(rank + (side == kLower ? -1 : 1), ranks); }
  int cut(Side side) const { return side == kLower ? positions.first : positions.end; }

  // Whether the neighbour on a side holds a row of the grid too.
  bool shares(Side side, int row) const {
    const Range shared = diamonds.shared_rows(cut(side));
    return is_cut(side) && modulo(row - shared.first, diamonds.rows) < shared.size();
  }
};

}  // namespace leapwave::engine
