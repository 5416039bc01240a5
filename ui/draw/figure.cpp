#include "ui/draw/figure.h"

#include "ui/draw/legend.h"
#include "ui/draw/names.h"
#include "ui/draw/trails.h"

namespace driftmap {
namespace {

constexpr double figureMargin = 4;
constexpr double titleLineHeight = 19;
constexpr double legendGap = 8;
/// Of a panel's width, so that the islands of two maps side by side do not run together.
constexpr double gutterShare = 0.12;

/// The panels and the legend, from the corner of both.
struct Arrangement {
    std::optional<Legend> legend{};
    QPointF legendCorner{};
    QPointF panelsCorner{};
    std::size_t columns = 1;
    QSizeF panel{};
    QSizeF whole{};
    double merit = 0;
};

QString panelLetter(const QString& letters, std::size_t panel) {
    const QStringList given = letters.split(' ', Qt::SkipEmptyParts);
    if (given.size() != 1 || given[0].size() != 1)
        return given.value(qsizetype(panel));
    const QChar letter(given[0][0].unicode() + int(panel));
    return given[0][0].isDigit() ? QString::number(given[0].toULong() + panel)
           : letter.isLetter()   ? QString(letter)
                                 : QString();
}

QStringList wrappedLines(const QString& title, const QFont& font, double width) {
    const QFontMetricsF metrics(font);
    QStringList lines;
    for (const QString& word : title.split(' ', Qt::SkipEmptyParts)) {
        if (lines.isEmpty() || metrics.horizontalAdvance(lines.back() + ' ' + word) > width)
            lines << word;
        else
            lines.back() += ' ' + word;
    }
    return lines;
}

/// Says which points are in color, if a query chose them.
QStringList selectionLines(const Scene& scene, double width) {
    constexpr qsizetype longestQuery = 240;
    const std::shared_ptr<const Selection>& selection = scene.look.selection;
    if (!selection || selection->query.empty())
        return {};
    const QString query = qtText(selection->query).simplified();
    return wrappedLines(qtText(grouped(selection->points.size()) + " of " + counted(selection->has.size(), "row")) +
                            ": " + (query.size() > longestQuery ? query.left(longestQuery) + "…" : query),
                        drawingFont(11), width);
}

std::vector<Scene> styledScenes(std::vector<Scene> scenes, const FigureStyle& style, double panelWidth) {
    constexpr double highestKey = 160;
    double keyHeight = 0;
    for (const Scene& scene : scenes)
        if (scene.keyHeight > 0 && style.legend)
            keyHeight = std::max(
                keyHeight, Legend(*scene.coloring, {}, scene.look.hidden, {panelWidth - 12, highestKey}, Legend::Below)
                                   .size()
                                   .height() +
                               4);
    for (std::size_t p = 0; p < scenes.size(); ++p) {
        Caption& caption = scenes[p].caption;
        QStringList scores = caption.details.trimmed().split(" · ");
        scores.removeIf([&](const QString& score) {
            return style.scores && !qtText(*style.scores).contains(score.section(' ', 0, 0), Qt::CaseInsensitive);
        });
        caption.details = scores.join(" · ");
        caption.letter = scenes.size() > 1 ? panelLetter(qtText(style.letters), p) : QString();
        scenes[p].keyHeight = keyHeight;
    }
    return scenes;
}

Arrangement arrangeFigure(const Figure& figure, const FigureStyle& style, QSizeF room, Legend::Placement placement,
                          std::size_t columns, const std::set<Index>& omitted) {
    const Scene& first = figure.scenes.front();
    const std::size_t count = figure.scenes.size();
    Arrangement result;
    QSizeF key(0, 0);
    if (style.legend && first.keyHeight == 0 && !first.isInked()) {
        const QSizeF most = placement == Legend::Beside ? QSizeF(0.48 * room.width(), room.height())
                                                        : QSizeF(room.width(), 0.4 * room.height());
        key = result.legend
                  .emplace(*first.coloring, qtText(style.legendTitle.value_or(first.coloring->readableTitle())),
                           omitted, most, placement, first.hasEmphasis())
                  .size();
    }
    const QSizeF taken = key.isEmpty()                 ? QSizeF(0, 0)
                         : placement == Legend::Beside ? QSizeF(key.width() + legendGap, 0)
                                                       : QSizeF(0, key.height() + legendGap);
    const QSizeF forPanels = room - taken;

    double aspect = 0;
    for (const Scene& scene : figure.scenes)
        aspect += std::clamp(scene.camera.extent.width() / scene.camera.extent.height(), 0.2, 5.0) / double(count);
    if (figure.steady)
        aspect = forPanels.width() / forPanels.height();
    result.columns = columns;
    const auto rows = double(divideUp(count, result.columns));
    const double widest = forPanels.width() / double(result.columns);
    const Scene styled = styledScenes(figure.scenes, style, widest).front();
    const double captions = styled.caption.height(widest) + styled.keyHeight;
    const double widestMap = columns > 1 ? (1 - gutterShare) * widest : widest;
    const double mapHeight = std::max(1.0, std::min(widestMap / aspect, forPanels.height() / rows - captions));
    result.panel = {count > 1 ? widest : std::min(widest, 1.3 * aspect * mapHeight),
                    mapHeight + captions}; // with room for names

    const QSizeF panels(result.panel.width() * double(result.columns), result.panel.height() * rows);
    result.whole = (panels + taken).expandedTo(key);
    const QSizeF spare = result.whole - taken - panels;
    result.panelsCorner = QPointF(spare.width(), spare.height()) / 2;
    const QPointF last(result.whole.width() - key.width(), result.whole.height() - key.height());
    result.legendCorner =
        placement == Legend::Beside ? QPointF(last.x(), last.y() / 2) : QPointF(last.x() / 2, last.y());
    result.merit =
        mapHeight * (result.legend && !result.legend->isWhole() ? 0.3 : 1) * (placement == Legend::Beside ? 1.08 : 1);
    // The sheet's height follows the panels, but its width does not. So what they leave of it stays blank.
    if (style.size.height == 0 && count > 1)
        result.merit *= double(count) * aspect * mapHeight / (rows * forPanels.width());
    return result;
}

Arrangement bestArrangement(const Figure& figure, const FigureStyle& style, QSizeF room,
                            const std::set<Index>& omitted) {
    constexpr std::size_t mostColumns = 8;
    std::vector<Arrangement> tried;
    const std::size_t last = figure.columns > 0 ? figure.columns : std::min(mostColumns, figure.scenes.size());
    for (std::size_t columns = std::max<std::size_t>(figure.columns, 1); columns <= last; ++columns)
        for (const Legend::Placement placement : {Legend::Beside, Legend::Below})
            tried.push_back(arrangeFigure(figure, style, room, placement, columns, omitted));
    return std::ranges::max(tried, {}, &Arrangement::merit);
}

/// Those of which every point is hidden, or gray for lying outside the selection.
std::set<Index> classesNotShown(const Scene& scene) {
    const Classes& classes = scene.coloring->classes;
    std::vector<bool> seen(classes.names.size());
    for (Index i = 0; i < classes.of.size(); ++i)
        seen[classes.of[i]] = seen[classes.of[i]] || (scene.shows(i) && (!scene.hasEmphasis() || scene.standsOut(i)));
    std::set<Index> unseen;
    for (Index c = 0; c < seen.size(); ++c)
        if (!seen[c])
            unseen.insert(c);
    return unseen;
}

/// Gives each panel its names, and returns the classes that are not shown, or named in all panels.
std::set<Index> nameClassesOf(std::vector<Scene>& panels, QSizeF size) {
    std::set<Index> omitted = classesNotShown(panels.front());
    std::map<Index, std::size_t> counts;
    for (Scene& panel : panels) {
        panel.names = std::make_shared<std::vector<Name>>(
            placeNames(panel.times() ? atItsTime(panel) : panel, panel.mapRect(size).size()));
        for (const Name& name : *panel.names)
            if (name.ofClass && ++counts[*name.ofClass] == panels.size())
                omitted.insert(*name.ofClass);
    }
    return omitted;
}

/// With a legend of only those classes that the maps do not name. That makes room, which may change the names, so the
/// classes that it leaves out are cut down until all of them are named.
std::pair<Arrangement, std::vector<Scene>> arrangeWithNames(const Figure& figure, const FigureStyle& style,
                                                            QSizeF room) {
    std::set<Index> omitted = classesNotShown(figure.scenes.front());
    for (bool isFirst = true;; isFirst = false) {
        Arrangement best = bestArrangement(figure, style, room, omitted);
        std::vector<Scene> panels = styledScenes(figure.scenes, style, best.panel.width());
        if (figure.steady || !best.legend)
            return {std::move(best), std::move(panels)};
        const std::set<Index> named = nameClassesOf(panels, best.panel);
        if (isFirst && named != omitted)
            omitted = named;
        else if (std::erase_if(omitted, [&](Index c) { return !named.contains(c); }) == 0)
            return {std::move(best), std::move(panels)};
    }
}

/// A field goes on beyond the panel, so a frame marks where it is cut off.
void paintPanel(const Canvas& canvas, const Scene& scene) {
    paintScene(canvas, scene);
    if (!scene.look.overlay || !scene.forces)
        return;
    canvas.painter.setPen(QPen(canvas.theme.faint(0.5F), 0.7));
    canvas.painter.setBrush(Qt::NoBrush);
    canvas.painter.drawRect(scene.mapRect(canvas.size).adjusted(0.35, 0.35, -0.35, -0.35));
}

} // namespace

Picture Figure::picture(const FigureStyle& style, const Theme& screen) const {
    const FontScope font(fontFamilyOf(style));
    QSizeF canvas = canvasSizeOf(style);
    const QStringList title = wrappedLines(qtText(style.title), drawingFont(14, true), canvas.width() - 24);
    const QStringList lines =
        title + (style.legend ? selectionLines(scenes.front(), canvas.width() - 24) : QStringList());
    const double top = figureMargin + (lines.isEmpty() ? 0 : 7 + titleLineHeight * double(lines.size()));
    if (canvas.height() == 0) // a narrow figure may stand upright
        canvas.setHeight(canvas.width() * (canvas.width() < 500 || scenes.size() > 6 ? 1.2 : 0.8));
    const QSizeF room = (canvas - QSizeF(2 * figureMargin, top + figureMargin)).expandedTo({20, 20});
    const std::pair<Arrangement, std::vector<Scene>> arranged = arrangeWithNames(*this, style, room);
    const Arrangement& best = arranged.first;

    Picture picture = sheetOf(style, top + best.whole.height() + figureMargin, screen);
    picture.paint = [best, top, lines, titled = title.size(), panels = arranged.second](const Canvas& sheet) {
        const QPointF corner((sheet.size.width() - best.whole.width()) / 2,
                             (sheet.size.height() + top - figureMargin - best.whole.height()) / 2);
        for (qsizetype line = 0; line < lines.size(); ++line)
            sheet.text({12, corner.y() - top + figureMargin + titleLineHeight * double(line), sheet.size.width() - 24,
                        titleLineHeight},
                       Qt::AlignHCenter, lines[line], line < titled ? drawingFont(14, true) : drawingFont(11));
        for (std::size_t p = 0; p < panels.size(); ++p) {
            const std::size_t row = p / best.columns;
            const QPointF place(double(p % best.columns) * best.panel.width(), double(row) * best.panel.height());
            sheet.within({corner + best.panelsCorner + place, best.panel},
                         [&](const Canvas& part) { paintPanel(part, panels[p]); });
        }
        if (best.legend)
            sheet.within({corner + best.legendCorner, best.legend->size()},
                         [&](const Canvas& part) { best.legend->paint(part); });
    };
    return picture;
}

} // namespace driftmap
