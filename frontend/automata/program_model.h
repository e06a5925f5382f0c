// A P test as the engine sees it: queue automata, built by interpreting one step at a time.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/budget.h"
#include "engine/model.h"
#include "frontend/automata/findings.h"
#include "frontend/simulate/schedule.h"

namespace plateau::frontend {

struct Code;
class Execution;
class Condenser;

struct ModelOptions {
  bool reduce = true;  // Clear dead variables and drop those that decide nothing.
  bool fail_on_spin = false;
  std::shared_ptr<Condenser> rules;  // If any, then with `reduce`.
};

// In blurred code, a local loop that never ends may have got a way out.
inline const ModelOptions kBlurredModel{.fail_on_spin = true};

class ProgramModel final : public engine::Model {
 public:
  // Keeps a reference to the budget only. Long local code throws engine::OutOfBudget.
  ProgramModel(const std::shared_ptr<const Code>& code, const ModelOptions& options,
               engine::Budget& budget);
  ~ProgramModel() override;

  // Makes the present state of a run of the same code the first one. Before any other use.
  void start_from(const Execution& execution);

  std::vector<engine::Start> starts() override;
  engine::MachineInfo machine(engine::MachineId id) override;
  engine::MessageInfo message(engine::MessageId id) override;
  engine::LocalInfo local(engine::LocalId id) override;
  std::vector<engine::Step> steps(engine::LocalId from) override;
  std::optional<engine::LocalId> receive(engine::LocalId from, engine::MessageId message) override;
  void steps_of_all(std::span<const engine::LocalId> from, engine::StepLists& found) override;
  void receive_all(std::span<engine::Receipt> receipts) override;
  std::vector<engine::Topic> topics(engine::LocalId start,
                                    std::span<const engine::MessageId> messages) override;
  std::uint64_t effort_of_this_thread() const override;
  engine::Heat heat(engine::LocalId id) override;
  engine::Heat least_heat(engine::LocalId from, engine::MessageId message) override;
  std::string describe_local(engine::LocalId id) override;
  std::string describe_message(engine::MessageId id) override;
  std::string event_name(engine::EventId id) override;

  // The rest is for reports. It ignores the budget, and no search may be running.

  // The same run, for an Execution of the same code with the same fail_on_spin.
  Schedule schedule(const engine::Path& path);

  // The loops met so far that some choice leaves but that may go on forever.
  std::vector<Warning> warnings() const;

  // Meaningful after a proof. It may miss an unreachable state but never lists a reachable one.
  Vacuity vacuity() const;

  // By CodeMark: whether it was met, if only in a state that no run reaches. Of the branches, only
  // assertions are sure to be among them.
  std::vector<bool> marks() const;

  // After a proof on a model of the blurred code, which has then met all that a run can.
  void note_all_met_by(const ProgramModel& blurred);

  // Why a search that has stored so many states has not ended, under the last rules tried.
  Diagnosis diagnosis(std::uint64_t states, const Condenser* rules) const;

  // Whether a monitor of the test has a hot state.
  bool has_hot_states() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace plateau::frontend
