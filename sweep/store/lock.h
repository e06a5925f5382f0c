// Keeps a second sweep out of a folder. It is a POSIX record lock, which NFS, Lustre and GPFS
// honour across hosts, and which ends with its process, however that ends.
#pragma once

#include <string>

namespace plateau::sweep {

class FolderLock {
 public:
  // Throws SweepError, naming the holder, if the lock is taken.
  explicit FolderLock(const std::string& lock_path);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_;
};

}  // namespace plateau::sweep
