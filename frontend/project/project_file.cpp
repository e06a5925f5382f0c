#include "frontend/project/project_file.h"

#include <algorithm>
#include <cstddef>
#include <pugixml.hpp>
#include <string_view>

#include "frontend/source/limits.h"
#include "support/text/encoding.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

// Turns offsets, asked for in rising order, into positions.
class PositionCounter {
 public:
  explicit PositionCounter(std::string_view text) : text_(text) {}

  Position at(std::ptrdiff_t offset) {
    const auto end = static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0));
    for (; counted_ < std::min(end, text_.size()); ++counted_) {
      if (text_[counted_] == '\n') {
        position_ = {0, position_.line + 1, 1};
      } else if (!continues_character(text_[counted_])) {
        ++position_.column;
      }
    }
    return position_;
  }

 private:
  std::string_view text_;
  std::size_t counted_ = 0;
  Position position_{0, 1, 1};
};

class ProjectParser {
 public:
  explicit ProjectParser(const Sources& source)
      : source_(source), positions_(source.files[0].text) {}

  ProjectFile run() {
    const std::string& text = source_.files[0].text;
    pugi::xml_document document;
    const pugi::xml_parse_result parsed =
        document.load_buffer(text.data(), text.size(),
                             pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (!parsed) {
      fail(parsed.offset, "this is not well-formed XML: " + lower_cased(parsed.description()));
      return project_;
    }
    const pugi::xml_node root = document.document_element();
    for (const pugi::xml_node element : root.children()) read(element);
    if (project_.inputs.empty() && project_.includes.empty()) {
      fail(root.offset_debug(),
           "this project names no files; list them as <PFile> elements inside <InputFiles>");
    }
    return project_;
  }

 private:
  void read(pugi::xml_node element) {
    const std::string_view name = element.name();
    if (name == "IncludeProject") return add(element, project_.includes);
    if (name != "InputFiles") return reject_slip(element);
    for (const pugi::xml_node input : element.children()) {
      if (input.type() != pugi::node_element) continue;
      if (std::string_view(input.name()) == "PFile") {
        add(input, project_.inputs);
      } else {
        reject_slip(input);
      }
    }
  }

  // Other elements direct P's compiler and are passed over, but a slip would lose files.
  void reject_slip(pugi::xml_node element) {
    const std::string_view name = element.name();
    const std::string advice = name == "PFile"
                                   ? "; it belongs inside <InputFiles>"
                                   : did_you_mean(name, {"InputFiles", "IncludeProject", "PFile"});
    if (!advice.empty()) fail(element.offset_debug(), phrase("unexpected <{}>{}", name, advice));
  }

  void add(pugi::xml_node element, std::vector<ProjectEntry>& entries) {
    std::string path = element.text().get();
    if (path.empty()) return fail(element.offset_debug(), phrase("<{}> is empty", element.name()));
    if (entries.size() == kMaxFiles) {
      return fail(element.offset_debug(), phrase("a project may list at most {} paths", kMaxFiles));
    }
    std::replace(path.begin(), path.end(), '\\', '/');
    entries.push_back({path, positions_.at(element.text().data().offset_debug())});
  }

  void fail(std::ptrdiff_t offset, const std::string& message) {
    if (project_.error) return;
    project_.error = source_.diagnose(PositionCounter(source_.files[0].text).at(offset), message);
  }

  const Sources& source_;
  PositionCounter positions_;
  ProjectFile project_;
};

}  // namespace

ProjectFile parse_project_file(const Sources& source) {
  return ProjectParser(source).run();
}

}  // namespace plateau::frontend
