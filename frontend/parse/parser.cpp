// Files and their top-level declarations.
#include "frontend/parse/parser.h"

#include <utility>

#include "frontend/parse/grammar.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

tree::Alias parse_alias(Cursor& in) {
  tree::Alias alias{in.expect_name("a type name")};
  if (in.accept("=")) alias.type = parse_type(in);
  in.expect(";");
  return alias;
}

// Either every element has a number or none has.
tree::Enum parse_enum(Cursor& in) {
  tree::Enum declared{in.expect_name("an enum name")};
  in.expect("{");
  const bool numbered = in.at("=", 1);
  do {
    declared.elements.push_back(in.expect_name("an element name"));
    if (in.accept("=") != numbered) {
      in.fail(declared.elements.back().position, "give every element of an enum a number, or none");
    }
    const auto place = static_cast<std::int64_t>(declared.values.size());
    declared.values.push_back(numbered ? in.expect_integer() : place);
  } while (in.accept(","));
  in.expect("}");
  return declared;
}

tree::Event parse_event(Cursor& in, tree::Program& program) {
  if (in.at_any({"null", "halt"})) {
    in.fail(in.peek().position,
            phrase("the event '{}' is built in and cannot be declared", in.peek().text));
  }
  tree::Event event{in.expect_name("an event name")};
  event.limit = parse_limit(in, program);
  if (in.accept(":")) event.payload = parse_type(in);
  in.expect(";");
  return event;
}

tree::Interface parse_event_set(Cursor& in) {
  tree::Interface set{.name = in.expect_name("an event set name"), .is_event_set = true};
  in.expect("=");
  in.expect("{");
  set.receives = parse_events(in);
  in.expect("}");
  in.expect(";");
  return set;
}

tree::Interface parse_interface(Cursor& in) {
  tree::Interface interface{in.expect_name("an interface name")};
  in.expect("(");
  if (!in.at(")")) interface.payload = parse_type(in);
  in.expect(")");
  if (in.accept("receives")) interface.receives = in.at(";") ? tree::Names{} : parse_events(in);
  in.expect(";");
  return interface;
}

tree::NamedModule parse_named_module(Cursor& in) {
  tree::NamedModule named{in.expect_name("a module name")};
  in.expect("=");
  named.module = parse_module(in);
  in.expect(";");
  return named;
}

void parse_declaration(Cursor& in, tree::Program& program) {
  if (in.accept("type")) return program.aliases.push_back(parse_alias(in));
  if (in.accept("enum")) return program.enums.push_back(parse_enum(in));
  if (in.accept("event")) return program.events.push_back(parse_event(in, program));
  if (in.accept("eventset")) return program.interfaces.push_back(parse_event_set(in));
  if (in.accept("interface")) return program.interfaces.push_back(parse_interface(in));
  if (in.accept("module")) return program.modules.push_back(parse_named_module(in));
  if (in.at("param")) return parse_variables(in, program, program.params);
  if (in.at("fun")) return program.functions.push_back(parse_function(in, program));
  if (in.at_any({"machine", "spec", "scenario"})) {
    return program.machines.push_back(parse_machine(in, program));
  }
  if (in.at_any({"test", "implementation"}))
    return program.tests.push_back(parse_test(in, program));
  if (parse_proof_declaration(in, program)) return;
  if (in.at(";")) return in.complain(in.take().position, "this ';' ends nothing; remove it");
  if (in.at("var")) {
    in.fail(in.peek().position, "P has no global variables; declare this inside a machine");
  }
  in.fail_expecting("a declaration, such as 'event', 'type', 'machine' or 'test'",
                    {"type", "enum", "event", "eventset", "interface", "module", "param", "fun",
                     "machine", "spec", "scenario", "test", "implementation"});
}

}  // namespace

std::optional<tree::Program> parse_program(const Sources& sources, Reporter& reporter) {
  tree::Program program;
  bool whole = true;
  std::size_t token_count = 0;
  for (std::uint32_t file = 0; file < sources.files.size(); ++file) {
    auto tokens = tokenize(sources.files[file].text, file, token_count, reporter);
    if (!tokens) {
      whole = false;
      continue;
    }
    token_count += tokens->size();
    Cursor in(std::move(*tokens), reporter);
    while (!in.at(TokenKind::End)) in.recovering([&] { parse_declaration(in, program); });
    whole = whole && in.tree_is_whole();
  }
  if (!whole) return std::nullopt;
  return program;
}

}  // namespace plateau::frontend
