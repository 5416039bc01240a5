#include "ui/draw/profile_plot.h"

namespace driftmap {

void paintProfile(const Canvas& canvas, const Separation& separation, const QString& firstName,
                  const QString& secondName) {
    constexpr std::size_t merged = 2; // bins in a bar
    constexpr double lineHeight = 16;
    const Profile& profile = separation.profile;
    const std::array colors{QColor(0xE6, 0x7E, 0x22), QColor(0x2B, 0x7F, 0xC0), canvas.theme.faint(0.25F)};
    const QRectF plot = canvas.rect().adjusted(0, 2, 0, -2 * lineHeight);
    const double binWidth = plot.width() / Profile::bins;
    if (const Valley& valley = separation.valley; separation.hasDip() || separation.hasHintOfDip()) {
        const QRectF dip(double(valley.begin) * binWidth, plot.top(), double(valley.end - valley.begin) * binWidth,
                         plot.height());
        canvas.painter.fillRect(dip, canvas.theme.faint(0.07F));
        canvas.text({dip.center().x() - 20, dip.top(), 40, lineHeight}, Qt::AlignHCenter,
                    separation.hasDip() ? "dip" : "dip?", drawingFont(11), 0.7F);
    }
    int highest = 1;
    for (std::size_t bin = 0; bin < Profile::bins; bin += merged)
        highest = std::max(highest, profile.total(bin) + profile.total(bin + 1));
    for (std::size_t bin = 0; bin < Profile::bins; bin += merged) {
        double bottom = plot.bottom();
        for (std::size_t source = 0; source < colors.size(); ++source) {
            const double height =
                plot.height() * (profile.counts[source][bin] + profile.counts[source][bin + 1]) / highest;
            bottom -= height;
            canvas.painter.fillRect(QRectF(double(bin) * binWidth, bottom, merged * binWidth - 1, height),
                                    colors[source]);
        }
    }
    canvas.painter.setPen(QPen(canvas.theme.faint(0.5F), 1));
    canvas.painter.drawLine(plot.bottomLeft(), plot.bottomRight());
    const QRectF names(0, plot.bottom() + 1, plot.width() / 2, lineHeight);
    canvas.text(names, Qt::AlignHCenter, firstName, drawingFont(11, true));
    canvas.text(names.translated(names.width(), 0), Qt::AlignHCenter, secondName, drawingFont(11, true));
    canvas.text({0, names.bottom(), plot.width(), lineHeight - 1}, Qt::AlignHCenter,
                "Rows from one to the other. Gray: rows nearby", drawingFont(10), 0.7F);
}

} // namespace driftmap
