// Reads one command's options, so that all commands read them, and refuse them, alike.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace plateau::cli {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Keeps references to the targets of its options.
class OptionParser {
 public:
  template <typename Value>
  using Take = std::function<void(const Value&)>;

  struct Option {
    std::string name;
    std::string value_name;
    std::string help;
  };

  OptionParser(const std::string& command, const std::string& description,
               const std::string& footer);
  ~OptionParser();

  // The heading in the help of the options that follow. An empty one hides them.
  void group(const std::string& heading);

  enum class Presence : std::uint8_t { Required, Optional };
  void operand(const std::string& name, std::string& target, Presence presence,
               const std::string& help);
  void paths(std::vector<std::string>& target, const std::string& help);

  void flag(const std::string& name, bool& target, const std::string& help);
  void flag_off(const std::string& name, bool& target, const std::string& help);
  void repeated(const Option& option, std::vector<std::string>& target);
  void word(const Option& option, const Take<std::string>& take);
  void positive(const Option& option, double& target);

  template <typename Target>
  void text(const Option& option, Target& target) {
    word(option, [&target](const std::string& given) { target = given; });
  }

  template <typename Number, typename Target>
  void whole(const Option& option, Target& target, Number least, Number most) {
    number(option, least, most,
           [&target](std::uint64_t given) { target = static_cast<Number>(given); });
  }

  // False if it has printed the help or the version. Throws UsageError.
  bool parse(const std::vector<std::string>& arguments);

 private:
  void number(const Option& option, std::uint64_t least, std::uint64_t most,
              const Take<std::uint64_t>& take);
  std::string see_help() const;
  std::string unexpected(const std::string& argument) const;
  std::string miscounted(const std::string& complaint) const;

  std::unique_ptr<CLI::App> app_;
};

}  // namespace plateau::cli
