#include "sweep/results/writer.h"

#include "sweep/results/report.h"
#include "sweep/results/tables.h"

#include "support/system/files.h"

namespace plateau::sweep {

void ResultsWriter::write() {
  constexpr double kRestPerSecondOfWriting = 20;
  since_write_ = {};
  const std::vector<Row> rows = collect_rows(plan_, store_);
  write_file_atomically(store_.path(kRowsFile), render_json_lines(rows));
  write_file_atomically(store_.path(kTableFile), render_csv(rows));
  write_file_atomically(store_.path(kReportFile), render_report(plan_, rows));
  revision_ = store_.revision();
  rest_seconds_ = kRestPerSecondOfWriting * since_write_.seconds();
}

void ResultsWriter::refresh() {
  if (revision_ != store_.revision() && since_write_.seconds() >= rest_seconds_) write();
}

}  // namespace plateau::sweep
