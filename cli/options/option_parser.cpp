#include "cli/options/option_parser.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <absl/strings/str_join.h>
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <iostream>

#include "support/text/phrases.h"
#include "support/version.h"

namespace plateau::cli {
namespace {

// CLI11 reads "[a,b]" as a list, and has meanings for "", "{}" and "%%". So each value reaches it
// behind this mark.
constexpr char kValueMark = ':';

std::string unmarked(const std::string& value) {
  return value.substr(1);
}

bool is_listed(const CLI::Option& option) {
  return option.nonpositional() && !option.get_group().empty();
}

OptionParser::Take<std::vector<std::string>> appending_to(std::vector<std::string>& target) {
  return [&target](const std::vector<std::string>& values) {
    for (const std::string& value : values) target.push_back(unmarked(value));
  };
}

}  // namespace

OptionParser::OptionParser(const std::string& command, const std::string& description,
                           const std::string& footer)
    : app_(std::make_unique<CLI::App>(description, "plateau " + command)) {
  app_->footer(footer);
  app_->set_version_flag("--version", "plateau " + std::string(version()));
  app_->get_formatter()->column_width(34);
}

OptionParser::~OptionParser() = default;

void OptionParser::group(const std::string& heading) {
  app_->option_defaults()->group(heading);
}

void OptionParser::operand(const std::string& name, std::string& target, Presence presence,
                           const std::string& help) {
  app_->add_option_function<std::string>(
          name, [&target](const std::string& given) { target = unmarked(given); }, help)
      ->type_name("")
      ->required(presence == Presence::Required);
}

void OptionParser::paths(std::vector<std::string>& target, const std::string& help) {
  app_->add_option_function("PATH", appending_to(target), help)->type_name("");
}

void OptionParser::flag(const std::string& name, bool& target, const std::string& help) {
  app_->add_flag(name, target, help);
}

void OptionParser::flag(const std::string& name, const std::function<void()>& on_given,
                        const std::string& help) {
  app_->add_flag_callback(name, on_given, help);
}

void OptionParser::flag_off(const std::string& name, bool& target, const std::string& help) {
  flag(name, [&target] { target = false; }, help);
}

void OptionParser::repeated(const Option& option, std::vector<std::string>& target) {
  app_->add_option_function(option.name, appending_to(target), option.help)
      ->type_name(option.value_name)
      ->allow_extra_args(false);
}

void OptionParser::word(const Option& option, const Take<std::string>& take) {
  const auto take_unmarked = [take](const std::string& given) { take(unmarked(given)); };
  app_->add_option_function<std::string>(option.name, take_unmarked, option.help)
      ->type_name(option.value_name);
}

// Not left to CLI11, which would take 010 as eight and -1 as a huge number.
void OptionParser::number(const Option& option, std::uint64_t least, std::uint64_t most,
                          const Take<std::uint64_t>& take) {
  word(option, [name = option.name, least, most, take](const std::string& given) {
    std::uint64_t value = 0;
    if (!absl::SimpleAtoi(given, &value) || value < least || value > most) {
      throw UsageError(absl::StrCat(name, " takes a whole number from ", least, " to ", most,
                                    ", not '", given, "'"));
    }
    take(value);
  });
}

void OptionParser::positive(const Option& option, double& target) {
  word(option, [option, &target](const std::string& given) {
    if (!absl::SimpleAtod(given, &target) || !std::isfinite(target) || target <= 0) {
      throw UsageError(absl::StrCat(option.name, " takes ", option.value_name,
                                    " as a number above 0, such as 20 or 0.5, not '", given, "'"));
    }
  });
}

void OptionParser::choice(const Option& option, const std::vector<std::string>& words,
                          const Take<std::size_t>& take) {
  word(option, [words, take](const std::string& given) {
    take(std::find(words.begin(), words.end(), given) - words.begin());
  });
  allow_only(option.name, words);
}

void OptionParser::allow_only(const std::string& name, const std::vector<std::string>& words) {
  choices_[name] = words;
  app_->get_option(name)->each([name, words](const std::string& given) {
    if (std::find(words.begin(), words.end(), unmarked(given)) != words.end()) return;
    const std::string others = absl::StrJoin(words.begin(), words.end() - 1, ", ");
    throw UsageError(absl::StrCat(name, " takes ", others, others.empty() ? "" : " or ",
                                  words.back(), ", not '", unmarked(given), "'"));
  });
}

void OptionParser::alias(const std::string& other_name, const std::string& name) {
  aliases_[other_name] = name;
}

void OptionParser::refuse(const std::string& name, const std::string& reason) {
  refusals_[name] = reason;
}

// With aliases replaced, and with each value a marked word of its own.
std::vector<std::string> OptionParser::in_own_terms(
    const std::vector<std::string>& arguments) const {
  std::vector<std::string> words;
  bool wants_value = false;
  bool options_ended = false;
  for (const std::string& argument : arguments) {
    if (wants_value || options_ended || argument.size() < 2 || argument[0] != '-') {
      words.push_back(kValueMark + argument);
      wants_value = false;
    } else if (argument == "--") {
      options_ended = true;
    } else {
      const std::string given = argument.substr(0, argument.find('='));
      const std::string rest = argument.substr(given.size());
      if (refusals_.contains(given)) throw UsageError(given + " " + refusals_.at(given));
      const std::string name = aliases_.contains(given) ? aliases_.at(given) : given;
      const CLI::Option* option = app_->get_option_no_throw(name);
      if (option == nullptr) throw UsageError(unknown(given));
      const bool takes_value = option->get_items_expected_max() > 0;
      words.push_back(takes_value ? name : name + rest);
      if (takes_value && !rest.empty()) words.push_back(kValueMark + rest.substr(1));
      wants_value = takes_value && rest.empty();
    }
  }
  return words;
}

// For the scripts in packaging/completions. A line has the name, the value's name, its possible
// words and the help, with a bar between them.
std::string OptionParser::options_for_completion() const {
  std::map<std::string, std::string> names = aliases_;
  for (const CLI::Option* option : app_->get_options()) {
    if (is_listed(*option)) names[option->get_name()] = option->get_name();
  }
  std::string text;
  for (const auto& [spelling, name] : names) {
    const CLI::Option* option = app_->get_option(name);
    if (!is_listed(*option)) continue;
    absl::StrAppend(&text, spelling, "|",
                    option->get_items_expected_max() > 0 ? option->get_type_name() : "", "|",
                    choices_.contains(name) ? absl::StrJoin(choices_.at(name), " ") : "", "|",
                    option->get_description(), "\n");
  }
  return text;
}

bool OptionParser::parse(const std::vector<std::string>& arguments) {
  if (arguments == std::vector<std::string>{"--options-for-completion"}) {
    std::cout << options_for_completion();
    return false;
  }
  const std::vector<std::string> words = in_own_terms(arguments);
  try {
    app_->parse(std::vector<std::string>(words.rbegin(), words.rend()));
    return true;
  } catch (const CLI::Success& request) {
    app_->exit(request);
    return false;
  } catch (const CLI::ExtrasError&) {
    throw UsageError("unexpected argument '" + unmarked(app_->remaining().front()) + "'" +
                     see_help());
  } catch (const CLI::ArgumentMismatch& error) {
    throw UsageError(miscounted(error.what()));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what() + see_help());
  }
}

std::string OptionParser::see_help() const {
  return "; see `" + app_->get_name() + " --help`";
}

std::string OptionParser::unknown(const std::string& given) const {
  std::vector<std::string> names;
  for (const CLI::Option* option : app_->get_options()) {
    if (is_listed(*option)) names.push_back(option->get_name());
  }
  const std::string advice = did_you_mean(given, {names.begin(), names.end()});
  return "unknown option '" + given + "'" + (advice.empty() ? see_help() : advice);
}

// CLI11's complaint starts with the option's name, and goes on in terms of its own.
std::string OptionParser::miscounted(const std::string& complaint) const {
  const std::string name = complaint.substr(0, complaint.find(':'));
  const CLI::Option* option = app_->get_option_no_throw(name);
  if (option == nullptr) return complaint + see_help();
  if (complaint.ends_with("missing")) return name + " needs a value: " + option->get_type_name();
  return option->count() > 1 ? name + " is given more than once" : complaint + see_help();
}

}  // namespace plateau::cli
