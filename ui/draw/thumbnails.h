// Small pictures of the points: from a column of paths to local files, or from features that are pixels.
#pragma once

#include "ui/draw/scene.h"

#include <QCache>

#include "engine/map/map.h"
#include <QImage>
#include <mutex>

namespace driftmap {

/// Any thread may use it.
class Thumbnails {
public:
    static constexpr int side = 96;

    /// Null if the data has no pictures.
    static std::shared_ptr<const Thumbnails> of(const Map& map);
    Thumbnails(const Map& map, const Column* paths);

    /// Null if it cannot be read. A relative path starts at the data's folder.
    QImage picture(Index point) const;

private:
    QImage fromPixels(Index point) const;
    QImage fromFile(Index point) const;

    std::shared_ptr<const Dataset> data_;
    std::shared_ptr<const PreparedData> pixels_;
    const Column* paths_;
    mutable std::mutex mutex_;
    mutable QCache<Index, QImage> read_{1500};
};

/// Once the view is zoomed in on few enough points, and for as many as fit without touching.
void paintThumbnails(const Canvas& canvas, const Scene& scene);

} // namespace driftmap
