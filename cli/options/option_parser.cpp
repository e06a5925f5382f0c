#include "cli/options/option_parser.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <CLI/CLI.hpp>
#include <cmath>

#include "support/text/phrases.h"
#include "support/version.h"

namespace plateau::cli {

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
  app_->add_option(name, target, help)->type_name("")->required(presence == Presence::Required);
}

void OptionParser::paths(std::vector<std::string>& target, const std::string& help) {
  app_->add_option("PATH", target, help)->type_name("");
}

void OptionParser::flag(const std::string& name, bool& target, const std::string& help) {
  app_->add_flag(name, target, help);
}

void OptionParser::flag_off(const std::string& name, bool& target, const std::string& help) {
  app_->add_flag_callback(name, [&target] { target = false; }, help);
}

void OptionParser::repeated(const Option& option, std::vector<std::string>& target) {
  app_->add_option(option.name, target, option.help)
      ->type_name(option.value_name)
      ->allow_extra_args(false);
}

void OptionParser::word(const Option& option, const Take<std::string>& take) {
  app_->add_option_function<std::string>(option.name, take, option.help)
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

bool OptionParser::parse(const std::vector<std::string>& arguments) {
  try {
    app_->parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    return true;
  } catch (const CLI::Success& request) {
    app_->exit(request);
    return false;
  } catch (const CLI::ExtrasError&) {
    throw UsageError(unexpected(app_->remaining().front()));
  } catch (const CLI::ArgumentMismatch& error) {
    throw UsageError(miscounted(error.what()));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what() + see_help());
  }
}

std::string OptionParser::see_help() const {
  return "; see `" + app_->get_name() + " --help`";
}

std::string OptionParser::unexpected(const std::string& argument) const {
  if (!argument.starts_with('-')) return "unexpected argument '" + argument + "'" + see_help();
  const std::string given = argument.substr(0, argument.find('='));
  std::vector<std::string> names;
  for (const CLI::Option* option : app_->get_options()) {
    if (option->nonpositional()) names.push_back(option->get_name());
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
