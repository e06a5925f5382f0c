#include "cli/commands/dispatch.h"
#include "support/system/heap.h"

int main(int argc, char** argv) {
  plateau::start_heap_on_huge_pages();
  return plateau::cli::dispatch({argv + 1, argv + argc});
}
