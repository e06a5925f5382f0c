#include "sweep/config/schema.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/assets.h"
#include "support/text/phrases.h"

namespace plateau::sweep {
namespace {

struct TypeName {
  std::string_view in_schema;
  std::string_view in_words;
};

// In the order of JsonType.
constexpr std::array<TypeName, 7> kTypeNames = {{{"null", "null"},
                                                 {"boolean", "true or false"},
                                                 {"integer", "a whole number"},
                                                 {"number", "a number"},
                                                 {"string", "a string"},
                                                 {"array", "a list"},
                                                 {"object", "an object"}}};

std::string advise(const std::string& written, const std::vector<std::string>& choices) {
  const std::string_view bare =
      std::string_view(written).substr(std::min(written.find_first_not_of('-'), written.size()));
  const std::vector<std::string_view> known(choices.begin(), choices.end());
  if (std::find(known.begin(), known.end(), bare) != known.end()) return "; leave out the dashes";
  const std::string advice = did_you_mean(bare, known);
  return advice.empty() ? "; the choices are " + list_of(known) : advice;
}

class SchemaChecker {
 public:
  Mistakes check_document(const JsonValue& document) && {
    check(document, schema_, "the configuration");
    return std::move(mistakes_);
  }

 private:
  const JsonValue& definition(std::string_view name) const {
    return *schema_.find("$defs")->find(name);
  }

  const JsonValue& resolve(const JsonValue& rule) const {
    const JsonValue* reference = rule.find("$ref");
    return reference ? definition(reference->text.substr(reference->text.rfind('/') + 1)) : rule;
  }

  // The one of the rule's alternatives that is for this type of value.
  const JsonValue* rule_for_type(const JsonValue& value, const JsonValue& rule,
                                 const std::string& subject) {
    const JsonValue* any_of = rule.find("anyOf");
    const std::string_view type = kTypeNames[static_cast<std::size_t>(value.type)].in_schema;
    std::vector<std::string> wanted;
    for (const JsonValue* alternative : (any_of ? *any_of : rule).as_list()) {
      for (const JsonValue* allowed : resolve(*alternative).find("type")->as_list()) {
        if (allowed->text == type || (allowed->text == "number" && type == "integer")) {
          return &resolve(*alternative);
        }
        for (const auto& [name, words] : kTypeNames) {
          if (name == allowed->text && name != "null") wanted.emplace_back(words);
        }
      }
    }
    report(value.offset, subject + " must be " + absl::StrJoin(wanted, " or "));
    return nullptr;
  }

  void check(const JsonValue& value, const JsonValue& any_rule, const std::string& subject) {
    const JsonValue* rule = rule_for_type(value, resolve(any_rule), subject);
    if (rule == nullptr || value.type == JsonType::Null) return;
    if (value.type == JsonType::Object) return check_object(value, *rule, subject);
    if (value.text.empty() && value.children.empty() &&
        (rule->find("minLength") || rule->find("minItems"))) {
      report(value.offset, subject + " must not be empty");
    }
    for (const JsonValue& item : value.children) {
      check(item, *rule->find("items"), "an item of " + subject);
    }
    check_range(value, *rule, subject);
    if (const JsonValue* allowed = rule->find("enum")) check_choice(value, *allowed, subject);
  }

  void check_range(const JsonValue& value, const JsonValue& rule, const std::string& subject) {
    const auto require = [&](const char* keyword, const char* words, auto holds) {
      const JsonValue* limit = rule.find(keyword);
      if (limit && !holds(value.number, limit->number)) {
        report(value.offset, subject + " must be " + words + limit->text);
      }
    };
    require("minimum", "at least ", std::greater_equal());
    require("exclusiveMinimum", "more than ", std::greater());
    require("maximum", "at most ", std::less_equal());
  }

  void check_choice(const JsonValue& value, const JsonValue& allowed, const std::string& subject) {
    std::vector<std::string> choices;
    for (const JsonValue& choice : allowed.children) {
      if (choice.type != JsonType::Null) choices.push_back(choice.text);
    }
    if (std::find(choices.begin(), choices.end(), value.text) != choices.end()) return;
    report(value.offset, subject + " cannot be '" + value.text + "'" + advise(value.text, choices));
  }

  void check_object(const JsonValue& object, const JsonValue& rule, const std::string& subject) {
    const JsonValue& properties = *rule.find("properties");
    for (const JsonValue& member : object.children) {
      if (const JsonValue* property = properties.find(member.key)) {
        check(member, *property, "'" + member.key + "'");
      } else {
        report(member.key_offset,
               "unknown key '" + member.key + "'" + advise_on_key(member.key, properties));
      }
    }
    if (const JsonValue* required = rule.find("required")) {
      for (const JsonValue& key : required->children) {
        if (!object.find(key.text)) report(object.offset, subject + " needs '" + key.text + "'");
      }
    }
  }

  std::string advise_on_key(const std::string& key, const JsonValue& properties) const {
    for (const std::string home : {"limits", "options", "slurm"}) {
      if (properties.find(home) && definition(home).find("properties")->find(key)) {
        return "; it belongs inside '" + home + "'";
      }
    }
    std::vector<std::string> keys;
    keys.reserve(properties.children.size());
    for (const JsonValue& property : properties.children) keys.push_back(property.key);
    return advise(key, keys);
  }

  void report(std::size_t offset, std::string message) {
    mistakes_.push_back({offset, std::move(message)});
  }

  JsonValue schema_ = parse_json(std::string(schema_text()));
  Mistakes mistakes_;
};

}  // namespace

std::string_view schema_text() {
  return sweep_asset("config/schema.json");
}

Mistakes check_against_schema(const JsonValue& document) {
  // Whatever else a later format holds, it is no mistake of the user's.
  const JsonValue* format = document.find("format");
  if (format && format->type == JsonType::Integer && format->number > 1) {
    return {
        {format->offset, "format " + format->text + " needs a newer Plateau; this one reads 1"}};
  }
  return SchemaChecker().check_document(document);
}

}  // namespace plateau::sweep
