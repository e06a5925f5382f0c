// Reads one command's options, so that all commands read them, and refuse them, alike.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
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
  void flag(const std::string& name, const std::function<void()>& on_given,
            const std::string& help);
  void flag_off(const std::string& name, bool& target, const std::string& help);
  void repeated(const Option& option, std::vector<std::string>& target);
  void word(const Option& option, const Take<std::string>& take);
  void positive(const Option& option, double& target);
  // Takes the position of the word that is given.
  void choice(const Option& option, const std::vector<std::string>& words,
              const Take<std::size_t>& take);

  // For an option that is declared. The shell's completion offers these words.
  void allow_only(const std::string& name, const std::vector<std::string>& words);
  // Another name, which may have one dash and several letters, for an option that is declared.
  void alias(const std::string& other_name, const std::string& name);
  void refuse(const std::string& name, const std::string& reason);

  template <typename Target>
  void text(const Option& option, Target& target) {
    word(option, [&target](const std::string& given) { target = given; });
  }

  template <typename Number, typename Target>
  void whole(const Option& option, Target& target, Number least, Number most) {
    number(option, least, most,
           [&target](std::uint64_t given) { target = static_cast<Number>(given); });
  }

  // False if it has printed the help, the version or a description of the options. Throws
  // UsageError.
  bool parse(const std::vector<std::string>& arguments);

 private:
  void number(const Option& option, std::uint64_t least, std::uint64_t most,
              const Take<std::uint64_t>& take);
  std::vector<std::string> in_own_terms(const std::vector<std::string>& arguments) const;
  std::string options_for_completion() const;
  std::string see_help() const;
  std::string unknown(const std::string& given) const;
  std::string miscounted(const std::string& complaint) const;

  std::unique_ptr<CLI::App> app_;
  std::map<std::string, std::string> aliases_;
  std::map<std::string, std::string> refusals_;
  std::map<std::string, std::vector<std::string>> choices_;
};

}  // namespace plateau::cli
