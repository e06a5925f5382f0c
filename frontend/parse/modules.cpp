// Module expressions and tests.
#include <utility>

#include "frontend/parse/grammar.h"

namespace plateau::frontend {
namespace {

using tree::ModuleKind;

void parse_bindings(Cursor& in, tree::Module& module) {
  module.kind = ModuleKind::Bind;
  do {
    const tree::Name left = in.expect_name("a machine name");
    module.names.push_back(left);
    module.names.push_back(in.accept("->") ? in.expect_name("an interface name") : left);
  } while (in.accept(","));
  in.expect("}");
}

void parse_combination(Cursor& in, tree::Module& module) {
  module.kind = in.take().text == "union" ? ModuleKind::Union : ModuleKind::Compose;
  module.parts.push_back(parse_module(in));
  in.expect(",");
  do {
    module.parts.push_back(parse_module(in));
  } while (in.accept(","));
}

// The part of `assert S in M` and its like that comes before `in`.
bool parse_module_operator(Cursor& in, tree::Module& module) {
  if (in.accept("assert")) {
    module.kind = ModuleKind::Assert;
    module.names = in.expect_names("a spec name");
  } else if (in.accept("hidee")) {
    module.kind = ModuleKind::HideEvents;
    module.names = parse_events(in);
  } else if (in.accept("hidei")) {
    module.kind = ModuleKind::HideInterfaces;
    module.names = in.expect_names("an interface name");
  } else if (in.accept("rename")) {
    module.kind = ModuleKind::Rename;
    module.names = {in.expect_name("an interface name")};
    in.expect("to");
    module.names.push_back(in.expect_name("an interface name"));
  } else if (in.at(TokenKind::Name, 1) && in.accept("main")) {
    module.kind = ModuleKind::Main;
    module.names = {in.take()};
  } else {
    return false;
  }
  return true;
}

void parse_param_ranges(Cursor& in, tree::Test& test) {
  in.expect("(");
  do {
    tree::ParamRange& range = test.ranges.emplace_back();
    range.name = in.expect_name("a param name");
    in.expect("in");
    in.expect("[");
    do {
      range.values.push_back(parse_expression(in));
    } while (in.accept(","));
    in.expect("]");
  } while (in.accept(","));
  in.expect(")");
}

void parse_test_parameters(Cursor& in, tree::Test& test) {
  if (in.at("(", 1) && in.accept("param")) parse_param_ranges(in, test);
  if (in.accept("assume")) test.assumption = parse_expression(in);
  if (in.at(TokenKind::Name, 1) && in.accept("pairwise")) {
    test.wise = 2;
  } else if (in.accept("(")) {
    test.wise = in.accept("pairwise") ? 2 : in.expect_integer();
    if (!in.at(")")) in.expect("wise");
    in.expect(")");
  }
}

}  // namespace

tree::Module parse_module(Cursor& in) {
  const Cursor::Level level(in);
  tree::Module module{.position = in.peek().position};
  if (in.accept("(")) {
    module = parse_module(in);
    in.expect(")");
  } else if (in.accept("{")) {
    parse_bindings(in, module);
  } else if (in.at_any({"union", "compose"})) {
    parse_combination(in, module);
  } else if (parse_module_operator(in, module)) {
    in.expect("in");
    module.parts.push_back(parse_module(in));
  } else {
    module.names = {in.expect_name("a module")};
  }
  return module;
}

tree::Test parse_test(Cursor& in, tree::Program& program) {
  tree::Test test{.is_implementation = in.take().text == "implementation"};
  if (!test.is_implementation) parse_test_parameters(in, test);
  test.name = in.expect_name("a test name");
  if (in.accept("[")) {
    in.expect("main");
    in.expect("=");
    test.main = in.expect_name("a machine name");
    in.expect("]");
  }
  in.expect(":");
  test.module = parse_module(in);
  if (!test.is_implementation) {
    if (in.accept("refines")) test.refines = parse_module(in);
    if (!test.main) {
      program.note_p1(test.name.position, "a test with no [main = ...]");
      program.has_p1_tests = true;
    }
  }
  in.expect(";");
  return test;
}

}  // namespace plateau::frontend
