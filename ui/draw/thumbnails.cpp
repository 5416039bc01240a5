#include "ui/draw/thumbnails.h"

#include "engine/media/picture_file.h"
#include "engine/media/picture_table.h"
#include "ui/draw/names.h"

#include <QPaintEngine>

namespace driftmap {

namespace {

/// One of the squares into which the view is divided. It shows at most one picture.
struct PictureCell {
    QRgb color = 0; ///< that most of its points have, if any does
    int lead = 0;
    QPointF sum{};
    int count = 0;
    double gap = INFINITY;
    Index point = noPoint; ///< of that color, and nearest to the middle of all such
    QPointF at{};
};

/// The squares move with the map, so dragging changes no picture, and they halve in area as one zooms in.
class PictureGrid {
public:
    PictureGrid(const Scene& scene, QSizeF size, double leastSide) {
        const Projection project(scene.camera, size);
        const double steps = 2 * std::log2(project.scale());
        side_ = leastSide * std::exp2((steps - std::floor(steps)) / 2);
        const QPointF origin = project.point({});
        corner_ = origin - side_ * QPointF(std::ceil(origin.x() / side_), std::ceil(origin.y() / side_));
        if (!std::isfinite(corner_.manhattanLength()))
            return;
        columns_ = std::size_t(size.width() / side_) + 2;
        const std::size_t rows = std::size_t(size.height() / side_) + 2;
        cells.resize(columns_ * rows);

        std::vector<std::tuple<Index, QPointF, PictureCell*>> members;
        for (Index i = 0; i < scene.layout->size(); ++i) {
            const QPointF at = project.point(scene.layout->at(i));
            const QPointF place = (at - corner_) / side_;
            if (place.x() >= 0 && place.y() >= 0 && place.x() < double(columns_) && place.y() < double(rows) &&
                scene.shows(i) && !scene.coloring->isBackdrop(i) && (!scene.hasEmphasis() || scene.standsOut(i)))
                members.emplace_back(i, at, &cells[std::size_t(place.y()) * columns_ + std::size_t(place.x())]);
        }
        points = members.size();
        if (!scene.coloring->scale) {
            for (const auto& [i, at, cell] : members) { // Boyer and Moore's vote
                cell->color = cell->lead == 0 ? scene.coloring->colors[i] : cell->color;
                cell->lead += scene.coloring->colors[i] == cell->color ? 1 : -1;
            }
            std::erase_if(members, [&](const auto& own) {
                return scene.coloring->colors[std::get<0>(own)] != std::get<2>(own)->color;
            });
        }
        for (const auto& [i, at, cell] : members) {
            cell->sum += at;
            ++cell->count;
        }
        for (const auto& [i, at, cell] : members) {
            // In whole hundredths, so that rounding decides nothing between two that are as near.
            if (const double gap = std::round(100 * (at - cell->sum / cell->count).manhattanLength());
                gap < cell->gap) {
                cell->gap = gap;
                cell->point = i;
                cell->at = at;
            }
        }
    }

    /// As near to the cell's point as the cell allows.
    QRectF boxIn(std::size_t cell, QSizeF size) const {
        constexpr double margin = 2;
        const std::size_t row = cell / columns_;
        const QPointF first = corner_ + side_ * QPointF(double(cell % columns_), double(row));
        const auto within = [&](double middle, double length, double start) {
            return std::clamp(middle - length / 2, start + margin, start + side_ - length - margin);
        };
        return {
            {within(cells[cell].at.x(), size.width(), first.x()), within(cells[cell].at.y(), size.height(), first.y())},
            size};
    }

    std::vector<PictureCell> cells;
    std::size_t points = 0; ///< in all of them

private:
    double side_;
    QPointF corner_;
    std::size_t columns_ = 0;
};

} // namespace

std::shared_ptr<const Thumbnails> Thumbnails::of(const Map& map) {
    if (const Column* const paths = pathsOfPictures(*map.data->table))
        return std::make_shared<Thumbnails>(map, paths);
    return map.presentStages() && map.presentStages()->given()->imageSide > 0
               ? std::make_shared<Thumbnails>(map, nullptr)
               : nullptr;
}

Thumbnails::Thumbnails(const Map& map, const Column* paths)
    : data_(map.data), pixels_(paths ? nullptr : map.presentStages()->given()), paths_(paths),
      folder_(picturesFolderOf(data_->path)) {}

QImage Thumbnails::picture(Index point, int longerSide) const {
    if (!paths_)
        return fromPixels(point);
    if (const std::scoped_lock lock(mutex_); longerSide == side && read_.contains(point))
        return *read_[point];
    QImage image = readPicture(picturePath(folder_, paths_->cells[data_->rows[point]]), longerSide);
    if (const std::scoped_lock lock(mutex_); longerSide == side)
        read_.insert(point, new QImage(image));
    return image;
}

bool Thumbnails::isAtHand(Index point) const {
    const std::scoped_lock lock(mutex_);
    return !paths_ || read_.contains(point);
}

QImage Thumbnails::pictureAtOnce(Index point) const {
    if (isAtHand(point))
        return picture(point);
    if (!paths_->pictures)
        return {};
    return QImage(paths_->pictures->of(data_->rows[point]).data(), Pictures::side, Pictures::side,
                  QImage::Format_RGB888)
        .copy();
}

/// From black for its lowest value to white for its highest.
QImage Thumbnails::fromPixels(Index point) const {
    const PreparedData& pixels = *pixels_;
    const auto across = int(pixels.imageSide);
    std::vector<double> values(pixels.imageSide * pixels.imageSide);
    for (std::size_t j = 0; j < values.size(); ++j)
        values[j] = pixels.feature(point, j);
    const auto [low, high] = std::ranges::minmax(values);
    QImage image(across, across, QImage::Format_Grayscale8);
    for (int j = 0; j < across * across; ++j)
        image.scanLine(j / across)[j % across] =
            uchar(high > low ? 255 * (values[std::size_t(j)] - low) / (high - low) : 0);
    return image.scaled(side, side);
}

void paintThumbnails(const Canvas& canvas, const Scene& scene, std::span<const Name> names) {
    const double across = std::clamp(std::min(canvas.size.width(), canvas.size.height()) / 15, 22.0, 56.0);
    const PictureGrid grid(scene, canvas.size, 1.2 * across + 2);
    if (!scene.thumbnails->areFiles() &&
        (grid.points > std::min<std::size_t>(400, scene.layout->size() / 2) || scene.zoom <= 1))
        return;
    // A figure may be printed or zoomed, and so gets more pixels than a screen.
    const bool isRaster = canvas.painter.paintEngine()->type() == QPaintEngine::Raster;
    const int side =
        std::clamp(int(across * (isRaster ? canvas.painter.deviceTransform().m11() : 4)), Thumbnails::side, 512);
    canvas.painter.setRenderHint(QPainter::SmoothPixmapTransform);
    canvas.painter.setBrush(Qt::NoBrush);
    for (std::size_t cell = 0; cell < grid.cells.size(); ++cell) {
        const Index point = grid.cells[cell].point;
        const QImage image = point == noPoint ? QImage()
                             : scene.hurried  ? scene.thumbnails->pictureAtOnce(point)
                                              : scene.thumbnails->picture(point, side);
        if (image.isNull())
            continue;
        const QRectF box = grid.boxIn(cell, QSizeF(image.size()).scaled(across, across, Qt::KeepAspectRatio));
        const bool isCutOff = scene.zoom <= 1 && !canvas.rect().contains(box);
        if (isCutOff || std::ranges::any_of(names, [&box](const Name& name) { return name.box.intersects(box); }))
            continue;
        canvas.painter.drawImage(box, image);
        canvas.painter.setPen(QPen(QColor(scene.coloring->colors[point]), across / 20));
        canvas.painter.drawRect(box);
    }
}

} // namespace driftmap
