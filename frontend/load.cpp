#include "frontend/load.h"

#include <utility>

#include "frontend/parse/parser.h"
#include "frontend/source/reporter.h"
#include "frontend/typecheck/check.h"
#include "support/text/encoding.h"

namespace plateau::frontend {

Loaded load_texts(std::vector<SourceFile> files, const LoadOptions& options,
                  std::vector<Diagnostic> warnings) {
  auto program = std::make_shared<Program>();
  program->dialect = options.dialect.value_or(Dialect::Current);
  program->dialect_was_chosen = options.dialect.has_value();
  for (const SourceFile& stub : options.saved_stubs) files.emplace_back(stub).is_stub = true;
  for (SourceFile& file : files) file.text = decode_text(file.text);
  program->sources.files = std::move(files);

  Reporter reporter(options.budget);
  try {
    if (auto tree = parse_program(program->sources, reporter)) {
      check_program(*tree, *program, reporter);
    }
  } catch (const LoadAbandoned& last) {
    reporter.close(last);
  }
  for (Diagnostic& warning : reporter.diagnostics(Severity::Warning, program->sources)) {
    warnings.push_back(std::move(warning));
  }
  program->warnings = warnings;
  return {.program = reporter.has_errors() ? nullptr : program,
          .errors = reporter.diagnostics(Severity::Error, program->sources),
          .warnings = std::move(warnings)};
}

Loaded load_text(std::string text) {
  return load_texts({{"main.p", std::move(text)}});
}

}  // namespace plateau::frontend
