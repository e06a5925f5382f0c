#include "frontend/load.h"

#include <utility>

#include "frontend/parse/parser.h"
#include "frontend/source/reporter.h"
#include "frontend/typecheck/check.h"
#include "support/text/encoding.h"

namespace plateau::frontend {

Loaded load_texts(std::vector<SourceFile> files) {
  auto program = std::make_shared<Program>();
  for (SourceFile& file : files) file.text = decode_text(file.text);
  program->sources.files = std::move(files);

  Reporter reporter;

  try {
    if (const auto tree = parse_program(program->sources, reporter)) {
      check_program(*tree, *program, reporter);
    }
  } catch (const LoadAbandoned& last) {
    reporter.close(last);
  }
  return {.program = reporter.has_errors() ? nullptr : program,
          .errors = reporter.diagnostics(Severity::Error, program->sources),
          .warnings = reporter.diagnostics(Severity::Warning, program->sources)};
}

Loaded load_text(std::string text) {
  return load_texts({{"main.p", std::move(text)}});
}

}  // namespace plateau::frontend
