// Runs the built executable, or any other program, as a user would. Link plateau_test_support.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/harness/temp_folder.h"

namespace plateau::tests {

struct Launch {
  std::string folder;                    // The working folder; by default this process's.
  std::vector<std::string> environment;  // NAME=value, on top of this process's.
};

struct Finished {
  int exit_code = 0;  // 128 + the signal, if one killed it.
  std::string out;
  std::string err;
  std::uint64_t peak_bytes = 0;
};

// A child in a process group of its own. The group is killed at the end of the scope.
class Process {
 public:
  // The first word is the program, looked up on PATH.
  explicit Process(const std::vector<std::string>& command, const Launch& launch = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  int id() const { return id_; }
  void signal(int number) const;
  void signal_group(int number) const;  // As a terminal does on Ctrl-C.
  bool running() const;
  std::string out_so_far() const { return streams_.read("out"); }
  std::string err_so_far() const { return streams_.read("err"); }
  Finished wait();

 private:
  TempFolder streams_;
  int id_ = 0;
  std::optional<Finished> finished_;
};

std::string plateau_binary();
std::vector<std::string> plateau_command(std::vector<std::string> arguments);
Finished run_plateau(const std::vector<std::string>& arguments, const Launch& launch = {});

std::optional<std::string> find_on_path(const std::string& program);

// Polls the condition. False if it has not come true within two minutes.
bool eventually(const std::function<bool()>& condition);

}  // namespace plateau::tests
