#include "ui/draw/thumbnails.h"

#include <QDir>
#include <QFileInfo>
#include <QImageReader>
#include <QRegularExpression>

namespace driftmap {

std::shared_ptr<const Thumbnails> Thumbnails::of(const Map& map) {
    const std::shared_ptr<const Dataset>& data = map.data;
    static const QRegularExpression localPicture(R"(^(?!\w+://).+\.(png|jpe?g|gif|bmp|p[bgp]m|tiff?|webp)$)",
                                                 QRegularExpression::CaseInsensitiveOption);
    const std::vector<std::size_t> sample = spreadRows(data->table->rows, 40);
    for (const Column& column : data->table->columns) {
        const auto namesOne = [&](std::size_t row) { return localPicture.match(qtText(column.cells[row])).hasMatch(); };
        if (column.role != Role::Feature && 2 * std::size_t(std::ranges::count_if(sample, namesOne)) > sample.size())
            return std::make_shared<Thumbnails>(map, &column);
    }
    return map.presentStages() && map.presentStages()->given()->imageSide > 0
               ? std::make_shared<Thumbnails>(map, nullptr)
               : nullptr;
}

Thumbnails::Thumbnails(const Map& map, const Column* paths)
    : data_(map.data), pixels_(paths ? nullptr : map.presentStages()->given()), paths_(paths) {}

QImage Thumbnails::picture(Index point) const {
    if (!paths_)
        return fromPixels(point);
    if (const std::scoped_lock lock(mutex_); read_.contains(point))
        return *read_[point];
    QImage image = fromFile(point);
    const std::scoped_lock lock(mutex_);
    read_.insert(point, new QImage(image));
    return image;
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

QImage Thumbnails::fromFile(Index point) const {
    const QFileInfo file(QFileInfo(qtText(data_->path)).dir(), qtText(paths_->cells[data_->rows[point]]));
    if (!file.isFile()) // reading a pipe would never end
        return {};
    QImageReader reader(file.filePath());
    reader.setAutoTransform(true);
    reader.setScaledSize(reader.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1}));
    return reader.read();
}

void paintThumbnails(const Canvas& canvas, const Scene& scene) {
    constexpr double across = 44;
    const std::size_t most = std::min<std::size_t>(400, scene.layout->size() / 2);
    const Projection project(scene.camera, canvas.size);
    std::vector<Index> inView;
    for (Index i = 0; i < scene.layout->size(); ++i) {
        if (canvas.rect().contains(project.point(scene.layout->at(i))))
            inView.push_back(i);
        if (inView.size() > most)
            return;
    }
    std::vector<QRectF> taken;
    canvas.painter.setRenderHint(QPainter::SmoothPixmapTransform);
    canvas.painter.setBrush(Qt::NoBrush);
    for (const Index i : inView) {
        const QPointF at = project.point(scene.layout->at(i));
        const QRectF room(at - QPointF(across, across) / 2, QSizeF(across, across));
        const auto touches = [&](const QRectF& other) { return other.adjusted(-5, -5, 5, 5).intersects(room); };
        if (!scene.shows(i) || (scene.hasEmphasis() && !scene.standsOut(i)) || std::ranges::any_of(taken, touches))
            continue;
        const QImage image = scene.thumbnails->picture(i);
        if (image.isNull())
            continue;
        QRectF box({}, QSizeF(image.size()).scaled(room.size(), Qt::KeepAspectRatio));
        box.moveCenter(at);
        canvas.painter.drawImage(box, image);
        canvas.painter.setPen(QPen(QColor(scene.coloring->colors[i]), 2.5));
        canvas.painter.drawRect(box);
        taken.push_back(room);
    }
}

} // namespace driftmap
