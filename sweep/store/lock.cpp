#include "sweep/store/lock.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <tuple>

#include "sweep/messages/error.h"
#include "sweep/messages/say.h"
#include "sweep/store/host.h"

namespace plateau::sweep {

FolderLock::FolderLock(const std::string& lock_path)
    : descriptor_(open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0)
    throw SweepError("cannot write '" + lock_path + "': " + std::strerror(errno));
  constexpr std::size_t kHolderBytes = 128;
  struct flock whole_file{.l_type = F_WRLCK, .l_whence = SEEK_SET};
  if (fcntl(descriptor_, F_SETLK, &whole_file) == 0) {
    // Only a courtesy to whoever finds the lock taken, so failing to write it is no error.
    std::string holder = "process " + std::to_string(getpid()) + " on " + this_host().name;
    holder.resize(kHolderBytes, '\n');
    std::ignore = pwrite(descriptor_, holder.data(), holder.size(), 0);
  } else if (errno == EACCES || errno == EAGAIN) {
    std::string holder(kHolderBytes, '\n');
    std::ignore = pread(descriptor_, holder.data(), holder.size(), 0);
    holder = holder.substr(0, holder.find('\n'));
    close(descriptor_);
    throw SweepError("another sweep" + (holder.empty() ? "" : " (" + holder + ")") + " holds '" +
                     lock_path + "'; wait for it, or choose another --out");
  } else {
    say("warning: this file system has no locks; a second sweep here would repeat jobs");
  }
}

FolderLock::~FolderLock() {
  close(descriptor_);
}

}  // namespace plateau::sweep
