#include "support/system/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <new>
#include <random>
#include <system_error>

#include "support/text/numbers.h"

namespace plateau {
namespace {

[[noreturn]] void throw_file_error(const char* verb, const std::string& path, int cause) {
  throw FileError(std::string("cannot ") + verb + " '" + path +
                  "': " + std::generic_category().message(cause));
}

class OpenFile {
 public:
  OpenFile(const std::string& path, int flags, mode_t mode = 0666)
      : descriptor_(open(path.c_str(), flags | O_CLOEXEC, mode)) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    const int cause = errno;
    if (is_open()) close(descriptor_);
    errno = cause;
  }

  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }

  // False, with errno set, on a failure.
  bool write_all(const TextSource& content) const {
    constexpr std::size_t kBufferBytes = 1 << 16;
    struct Failed {
      int cause;
    };
    std::string buffer;
    try {
      content([&](std::string_view piece) {
        if (buffer.size() + piece.size() <= kBufferBytes) {
          buffer += piece;
          return;
        }
        if (!write_piece(buffer) || !write_piece(piece)) throw Failed{errno};
        buffer.clear();
      });
    } catch (const Failed& failed) {
      errno = failed.cause;
      return false;
    } catch (const std::bad_alloc&) {
      errno = ENOMEM;
      return false;
    }
    return write_piece(buffer);
  }

 private:
  bool write_piece(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t written = write(descriptor_, content.data(), content.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) content.remove_prefix(written);
    }
    return true;
  }

  int descriptor_;
};

std::string folder_holding(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// Also follows a link to a file that does not exist yet.
std::string without_links(std::string path) {
  constexpr int kMostLinks = 40;
  std::error_code no_link;
  for (int links = 0; links < kMostLinks; ++links) {
    const std::filesystem::path target = std::filesystem::read_symlink(path, no_link);
    if (no_link) break;
    path = folder_holding(path) / target;
  }
  return path;
}

bool is_device_or_pipe(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

// Random, because hosts that share a file system may share process ids too.
std::string scratch_name_beside(const std::string& path) {
  std::random_device random;
  return folder_holding(path) + "." + std::to_string(random()) + std::to_string(random()) + ".tmp";
}

// Neither step is possible for every user, or on every file system.
void take_over_access(const OpenFile& file, const struct stat& old) {
  const bool same_group = fchown(file.descriptor(), old.st_uid, old.st_gid) == 0 ||
                          fchown(file.descriptor(), static_cast<uid_t>(-1), old.st_gid) == 0;
  // Another group gets only what everyone had.
  const mode_t group = same_group ? old.st_mode & S_IRWXG : (old.st_mode & S_IRWXO) << 3;
  fchmod(file.descriptor(), (old.st_mode & (S_IRWXU | S_IRWXO)) | group);
}

// Makes the file that is to replace the target. False, with errno set, on a failure.
bool write_scratch(const std::string& scratch, const std::string& target,
                   const TextSource& content) {
  struct stat old{};
  const bool replaces = stat(target.c_str(), &old) == 0;
  const mode_t mode = replaces ? 0600 : 0666;
  const auto fill = [&](const OpenFile& file) {
    if (replaces) take_over_access(file, old);
    return file.write_all(content) && fsync(file.descriptor()) == 0;
  };
  // A file with no name yet leaves nothing behind if the process is killed. NFS has no such files.
  if (const OpenFile unnamed(folder_holding(target), O_WRONLY | O_TMPFILE, mode);
      unnamed.is_open()) {
    if (!fill(unnamed)) return false;
    const std::string handle = "/proc/self/fd/" + std::to_string(unnamed.descriptor());
    if (linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, scratch.c_str(), AT_SYMLINK_FOLLOW) == 0)
      return true;
  }
  const OpenFile named(scratch, O_WRONLY | O_CREAT | O_EXCL, mode);
  return named.is_open() && fill(named);
}

}  // namespace

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const OpenFile file(path, O_RDONLY);
  if (!file.is_open()) throw_file_error("read", path, errno);
  std::string content;
  std::array<char, 1 << 16> buffer;
  while (const ssize_t size = read(file.descriptor(), buffer.data(), buffer.size())) {
    if (size < 0 && errno != EINTR) throw_file_error("read", path, errno);
    if (size > 0) content.append(buffer.data(), size);
    if (content.size() > most_bytes) {
      throw FileError("cannot read '" + path + "': it is larger than " + format_bytes(most_bytes));
    }
  }
  return content;
}

void write_file_atomically(const std::string& path, std::string_view content) {
  write_file_atomically(path, [content](const TextSink& out) { out(content); });
}

void write_file_atomically(const std::string& path, const TextSource& content) {
  if (is_device_or_pipe(path)) {
    const OpenFile file(path, O_WRONLY);
    if (!file.is_open() || !file.write_all(content)) throw_file_error("write", path, errno);
    return;
  }
  const std::string target = without_links(path);
  const std::string scratch = scratch_name_beside(target);
  if (!write_scratch(scratch, target, content) ||
      std::rename(scratch.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(scratch.c_str());
    throw_file_error("write", path, cause);
  }
  // Makes the rename durable, where the file system can.
  const OpenFile folder(folder_holding(target), O_RDONLY | O_DIRECTORY);
  if (folder.is_open()) fsync(folder.descriptor());
}

void require_writable(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) throw_file_error("write", path, EISDIR);
    if (access(path.c_str(), W_OK) != 0) throw_file_error("write", path, errno);
    if (!S_ISREG(status.st_mode)) return;
  } else if (errno != ENOENT || path.empty()) {
    throw_file_error("write", path, errno);
  }
  const std::string scratch = scratch_name_beside(without_links(path));
  if (!OpenFile(scratch, O_WRONLY | O_CREAT | O_EXCL).is_open()) {
    throw_file_error("write", path, errno);
  }
  unlink(scratch.c_str());
}

bool is_same_file(const std::string& one, const std::string& other) {
  const auto full_name = [](const std::string& path) {
    const std::string target = without_links(path);
    std::error_code error;
    const auto full =
        std::filesystem::weakly_canonical(std::filesystem::absolute(target, error), error);
    return error ? target : full.string();
  };
  return !is_device_or_pipe(one) && full_name(one) == full_name(other);
}

bool is_standard_output(const std::string& path) {
  struct stat named{};
  struct stat output{};
  return stat(path.c_str(), &named) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
         !S_ISCHR(output.st_mode) && named.st_dev == output.st_dev && named.st_ino == output.st_ino;
}

}  // namespace plateau
