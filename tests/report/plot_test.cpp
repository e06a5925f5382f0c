#include "report/page/plot.h"

#include <gmock/gmock.h>

namespace plateau::report {
namespace {

using testing::HasSubstr;

TEST(Plots, ALogarithmicAxisLeavesOutZeroAndLabelsStayText) {
  const std::string svg = render_plot({{"x"}, {"y", true}, {{"<s>", {{1, 0}, {2, 100}}}}});
  EXPECT_THAT(svg, HasSubstr("&lt;s&gt;: 2, 100"));
  EXPECT_THAT(svg, testing::Not(testing::AnyOf(HasSubstr("nan"), HasSubstr(": 1, 0"))));
  EXPECT_EQ(render_plot({{"x"}, {"y", true}, {{"none", {{1, 0}}}}}), "");
}

}  // namespace
}  // namespace plateau::report
