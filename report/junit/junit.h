// JUnit XML, as Jenkins's junit-10.xsd describes it, from any list of cases.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace plateau::report {

// Each text may hold any bytes.
struct JunitCase {
  enum class Outcome : std::uint8_t { Passed, Failed, Error, Skipped };

  std::string group;  // The `classname`, under which viewers gather cases.
  std::string name;
  Outcome outcome = Outcome::Passed;
  std::string kind;     // One word for why it did not pass.
  std::string message;  // One line.
  std::string details;  // In the failure or the error if there is one, and else as output.
  std::vector<std::string> warnings;
  double seconds = 0;
};

std::string junit_xml(const std::string& suite, const std::vector<JunitCase>& cases);

}  // namespace plateau::report
