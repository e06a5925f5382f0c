// One run of a hunt. Every decision follows from its route.
#pragma once

#include <cstdint>
#include <vector>

#include "checker/hunt/novelty.h"
#include "checker/trace/run.h"
#include "frontend/interpret/trail.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// A stretch of a run, with its own ways of picking machines and values.
struct Leg {
  std::uint64_t seed = 0;
  int length_log = 0;                    // Of the most that it may cost.
  std::uint64_t last_step = UINT64_MAX;  // Counted from the start of the run.
  bool is_uniform = false;               // If so, only its steps are limited.
  bool is_even = false;                  // It picks uniformly too, but within its cost.
};

// All legs but the last retrace an earlier run.
using Route = std::vector<Leg>;

struct RunSummary {
  bool failed = false;
  bool ended = false;  // By itself.
  bool was_resumed = false;
  std::uint64_t steps = 0;
  std::uint64_t cost = 0;
  std::uint64_t longest_queue = 0;
  double widest_step = 1;  // The greatest product of the widths of one step's choices.
  std::vector<Sighting> sightings;
  std::vector<frontend::CodeMark> marks;
};

// Plays one run after another, on one thread.
class Player {
 public:
  // Keeps references to the first two. What its cache holds changes nothing but the speed.
  Player(const Subject& subject, const engine::Budget& budget, std::uint64_t bytes_of_cache = 0);

  // With no features known, it looks for none. Throws engine::OutOfBudget.
  RunSummary play(const Route& route, const Features* known,
                  frontend::Schedule* schedule = nullptr);
  // The marks of a given run, as far as it fits.
  std::vector<frontend::CodeMark> marks_of(const frontend::Schedule& schedule);

 private:
  void play_leg(const Leg& leg, Lookout* lookout, RunSummary& summary,
                frontend::Schedule* schedule);
  std::vector<frontend::CodeMark> marks() const;

  const frontend::Code& code_;
  frontend::Trail trail_;
  Run run_;
};

}  // namespace plateau::checker
