#include "report/page/plot.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>

#include "report/page/page.h"
#include "support/text/escape.h"

namespace plateau::report {
namespace {

constexpr double kPlotLeft = 64;
constexpr double kPlotRight = 540;
constexpr double kPlotTop = 12;
constexpr double kPlotBottom = 250;
constexpr std::size_t kPlotColours = 8;

// Maps values onto pixels, between round ticks that enclose them.
class Scale {
 public:
  Scale(const PlotAxis& axis, const std::vector<double>& values, double from, double to)
      : logarithmic_(axis.logarithmic), from_(from), to_(to) {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double low = logarithmic_ ? stretch(*least) : std::min(0.0, *least);
    const double span = stretch(*most) > low ? stretch(*most) - low : 1;
    step_ = round_step(span / 6);
    if (axis.whole || logarithmic_) step_ = std::max(1.0, step_);
    low_ = std::floor(low / step_) * step_;
    steps_ = std::max(1, static_cast<int>(std::ceil((stretch(*most) - low_) / step_)));
  }

  double pixel(double value) const {
    return from_ + (to_ - from_) * (stretch(value) - low_) / (step_ * steps_);
  }

  std::vector<double> ticks() const {
    std::vector<double> ticks;
    for (int i = 0; i <= steps_; ++i) {
      const double tick = low_ + i * step_;
      ticks.push_back(logarithmic_ ? std::pow(10, tick) : tick);
    }
    return ticks;
  }

 private:
  static double round_step(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
      if (factor * power >= least) return factor * power;
    }
    return 10 * power;
  }

  double stretch(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_;
  double to_;
  double low_ = 0;
  double step_ = 1;
  int steps_ = 1;
};

std::string tick_text(double value) {
  if (value >= 1e9) return absl::StrFormat("%gG", value / 1e9);
  if (value >= 1e6) return absl::StrFormat("%gM", value / 1e6);
  if (value >= 1e4) return absl::StrFormat("%gk", value / 1e3);
  return absl::StrFormat("%g", value);
}

std::string plot_text(double x, double y, const char* anchor, const std::string& text) {
  return absl::StrFormat(R"(<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>)", x, y, anchor,
                         html_escape(text));
}

std::string plot_axes(const Plot& plot, const Scale& x, const Scale& y) {
  std::string svg;
  for (const double tick : y.ticks()) {
    svg += absl::StrFormat(R"svg(<path class="grid" d="M%g %.1fH%g"/>)svg", kPlotLeft,
                           y.pixel(tick), kPlotRight);
    svg += plot_text(kPlotLeft - 8, y.pixel(tick) + 4, "end", tick_text(tick));
  }
  for (const double tick : x.ticks()) {
    svg += plot_text(x.pixel(tick), kPlotBottom + 18, "middle", tick_text(tick));
  }
  svg += plot_text((kPlotLeft + kPlotRight) / 2, kPlotBottom + 38, "middle", plot.x.label);
  return svg + "<g transform=\"rotate(-90)\">" +
         plot_text(-(kPlotTop + kPlotBottom) / 2, 14, "middle", plot.y.label) + "</g>\n";
}

std::string plot_marks(const PlotSeries& series, const Scale& x, const Scale& y) {
  std::string corners;
  std::string dots;
  for (const PlotPoint& point : series.points) {
    const std::string label = point.label.empty()
                                  ? absl::StrFormat("%s: %g, %g", series.name, point.x, point.y)
                                  : point.label;
    corners += absl::StrFormat("%.1f,%.1f ", x.pixel(point.x), y.pixel(point.y));
    dots += absl::StrFormat(R"(<circle cx="%.1f" cy="%.1f" r="%d">%s</circle>)", x.pixel(point.x),
                            y.pixel(point.y), series.points.size() > 50 ? 1 : 3,
                            text_element("title", label));
  }
  if (!series.line) return dots;
  return absl::StrFormat(R"(<polyline class="%s" points="%s"/>%s)", series.dashed ? "dashed" : "",
                         corners, dots);
}

bool fits_axis(const PlotAxis& axis, double value) {
  return std::isfinite(value) && (!axis.logarithmic || value > 0);
}

}  // namespace

std::string render_plot(const Plot& plot) {
  std::vector<PlotSeries> drawn = plot.series;
  std::vector<double> xs;
  std::vector<double> ys;
  for (PlotSeries& series : drawn) {
    std::erase_if(series.points, [&](const PlotPoint& point) {
      return !fits_axis(plot.x, point.x) || !fits_axis(plot.y, point.y);
    });
    for (const PlotPoint& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
    }
  }
  if (xs.empty()) return "";

  const Scale x(plot.x, xs, kPlotLeft, kPlotRight);
  const Scale y(plot.y, ys, kPlotBottom, kPlotTop);
  std::string svg = plot_axes(plot, x, y);
  std::string legend;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    if (drawn[i].points.empty()) continue;
    const std::string colour = "series" + std::to_string(i % kPlotColours);
    svg += "<g class=\"" + colour + "\">" + plot_marks(drawn[i], x, y) + "</g>\n";
    legend += text_element("span", drawn[i].name, colour);
  }
  return absl::StrFormat(
      "<figure class=\"plot\"><svg viewBox=\"0 0 560 296\" role=\"img\" aria-label=\"%s\">\n"
      "%s</svg><figcaption>%s</figcaption></figure>\n",
      html_escape(plot.y.label + " by " + plot.x.label), svg, legend);
}

}  // namespace plateau::report
