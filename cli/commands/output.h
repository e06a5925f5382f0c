// Where the commands' words and files go.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "support/text/sink.h"

namespace plateau::cli {

// To standard output, at once.
void print(std::string_view text);
void print(const TextSource& text);

// To standard error.
void print_diagnostics(const std::vector<frontend::Diagnostic>& diagnostics);

// Throws Refusal if the option seems to have lost its value, and to have taken the next word.
void require_output_name(const std::string& option, const std::string& path);

// Throws Refusal or FileError unless the option's file can be written, and is neither P source nor
// standard output.
void require_output_file(const std::string& option, const std::optional<std::string>& path);

// Reports a FileError and returns false, so that the other results still get out.
bool try_to_write(const std::function<void()>& write);

}  // namespace plateau::cli
