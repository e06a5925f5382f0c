// Runs the executable in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/harness/process.h"

namespace plateau::tests {

using Arguments = std::vector<std::string>;
using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

struct Answer : Finished {
  json document;
  json result;  // The first.
};

class CommandTest : public testing::Test {
 protected:
  static std::string program(const std::string& name);  // Its path in programs/.

  Finished run(const Arguments& arguments) const;
  // With --json. Throws unless standard output is one document.
  Answer ask(Arguments arguments) const;

  // A copy of a program with one piece of text replaced.
  std::string edited(const std::string& name, const std::string& from, const std::string& to) const;
  // A program whose payload, output and failed assertion hold HTML and terminal escapes.
  std::string hostile_program() const;

  TempFolder folder;
};

}  // namespace plateau::tests
