// Whole files, read and written. Failures throw a FileError that names the path and the cause.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/text/sink.h"

namespace plateau {

struct FileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Refuses a file of more than most_bytes.
std::string read_file(const std::string& path, std::size_t most_bytes);

// A reader sees the old content or the new, also after a crash. The file keeps its permissions.
// A link is followed; a device or a pipe is written in place.
void write_file_atomically(const std::string& path, std::string_view content);
void write_file_atomically(const std::string& path, const TextSource& content);

// Throws what write_file_atomically would, short of a full disk, and changes nothing.
void require_writable(const std::string& path);

// Whether writing one would overwrite the other. Neither need exist.
bool is_same_file(const std::string& one, const std::string& other);

// Whether it is the file or the pipe that standard output goes to.
bool is_standard_output(const std::string& path);

}  // namespace plateau
