#include "report/junit/junit.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "support/text/escape.h"

namespace plateau::report {
namespace {

// XML has no way to write control characters, U+FFFE or U+FFFF.
std::string xml_characters(std::string_view text) {
  return absl::StrReplaceAll(terminal_safe_lines(text),
                             {{"\xEF\xBF\xBE", "\\ufffe"}, {"\xEF\xBF\xBF", "\\uffff"}});
}

void add_attribute(pugi::xml_node element, const char* name, std::string_view value) {
  element.append_attribute(name) = xml_characters(value).c_str();
}

// The schema allows three decimals.
void add_time(pugi::xml_node element, double seconds) {
  add_attribute(element, "time", absl::StrFormat("%.3f", seconds));
}

void add_output(pugi::xml_node element, const char* stream, std::string_view text) {
  if (!text.empty()) element.append_child(stream).text() = xml_characters(text).c_str();
}

pugi::xml_node add_cause(pugi::xml_node element, const char* name, const JunitCase& one) {
  const pugi::xml_node cause = element.append_child(name);
  if (!one.kind.empty()) add_attribute(cause, "type", one.kind);
  add_attribute(cause, "message", one.message);
  return cause;
}

void add_case(pugi::xml_node suite, const JunitCase& one) {
  const pugi::xml_node element = suite.append_child("testcase");
  add_attribute(element, "classname", one.group);
  add_attribute(element, "name", one.name);
  add_time(element, one.seconds);
  if (one.outcome == JunitCase::Outcome::Failed || one.outcome == JunitCase::Outcome::Error) {
    const char* name = one.outcome == JunitCase::Outcome::Failed ? "failure" : "error";
    add_cause(element, name, one).text() = xml_characters(one.details).c_str();
  } else {
    if (one.outcome == JunitCase::Outcome::Skipped) add_cause(element, "skipped", one);
    add_output(element, "system-out", one.details);
  }
  std::string warnings;
  for (const std::string& warning : one.warnings) warnings += "warning: " + warning + "\n";
  add_output(element, "system-err", warnings);
}

}  // namespace

std::string junit_xml(const std::string& suite, const std::vector<JunitCase>& cases) {
  const auto count = [&](JunitCase::Outcome outcome) {
    return std::to_string(std::count_if(
        cases.begin(), cases.end(), [&](const JunitCase& one) { return one.outcome == outcome; }));
  };
  double seconds = 0;
  for (const JunitCase& one : cases) seconds += one.seconds;

  pugi::xml_document document;
  const pugi::xml_node declaration = document.append_child(pugi::node_declaration);
  add_attribute(declaration, "version", "1.0");
  add_attribute(declaration, "encoding", "UTF-8");
  pugi::xml_node all = document.append_child("testsuites");
  const pugi::xml_node only = all.append_child("testsuite");
  for (const pugi::xml_node element : {all, only}) {
    add_attribute(element, "name", suite);
    add_attribute(element, "tests", std::to_string(cases.size()));
    add_attribute(element, "failures", count(JunitCase::Outcome::Failed));
    add_attribute(element, "errors", count(JunitCase::Outcome::Error));
    add_time(element, seconds);
  }
  add_attribute(only, "skipped", count(JunitCase::Outcome::Skipped));
  for (const JunitCase& one : cases) add_case(only, one);

  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace plateau::report
