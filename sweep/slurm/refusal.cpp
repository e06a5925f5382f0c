#include "sweep/slurm/refusal.h"

#include <algorithm>
#include <initializer_list>

namespace plateau::sweep {
namespace {

bool mentions(std::string_view text, std::initializer_list<std::string_view> phrases) {
  return std::any_of(phrases.begin(), phrases.end(), [&](std::string_view phrase) {
    return text.find(phrase) != std::string_view::npos;
  });
}

}  // namespace

RefusalKind classify_refusal(std::string_view complaint) {
  if (mentions(complaint, {"MaxSubmitJob", "GrpSubmitJob"})) return RefusalKind::QueueFull;
  if (mentions(complaint, {"Unable to contact", "timed out", "temporarily", "try again",
                           "queue full", "Zero Bytes", "standby mode", "Communication ",
                           "Connection re", "Unexpected message", "submissions disabled"})) {
    return RefusalKind::Passing;
  }
  if (mentions(complaint, {"node configuration is not available", "More processors requested",
                           "can not be satisfied", "specification invalid", "time limit is invalid",
                           "PerJob", "PerNode", "nvalid partition", "nvalid account", "nvalid qos",
                           "nvalid feature", "unrecognized option"})) {
    return RefusalKind::Impossible;
  }
  return RefusalKind::Unknown;
}

bool never_starts(std::string_view reason) {
  return mentions(reason, {"PartitionConfig", "PartitionTimeLimit", "BadConstraints",
                           "MaxMemPerLimit", "PerJob", "PerNode", "QOSMin", "NeverSatisfied",
                           "AccountNotAllowed", "QOSNotAllowed"});
}

bool is_held(std::string_view state, std::string_view reason) {
  return mentions(state, {"_HOLD", "SPECIAL_EXIT"}) ||
         (state == "PENDING" && mentions(reason, {"JobHeld", "JobHold", "held"}));
}

}  // namespace plateau::sweep
