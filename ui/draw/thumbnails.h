// Small pictures of the points: from a column of paths to local files, or from features that are pixels.
#pragma once

#include "engine/map/map.h"
#include "ui/draw/scene.h"

#include <QCache>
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

    bool areFiles() const { return paths_ != nullptr; }
    /// Null if it cannot be read. Only those of the usual side are remembered.
    QImage picture(Index point, int longerSide = side) const;
    /// Whether that would read no file.
    bool isAtHand(Index point) const;
    /// Reads no file, and so may be blurred, or null.
    QImage pictureAtOnce(Index point) const;

private:
    QImage fromPixels(Index point) const;

    std::shared_ptr<const Dataset> data_;
    std::shared_ptr<const PreparedData> pixels_;
    const Column* paths_;
    std::string folder_;
    mutable std::mutex mutex_;
    mutable QCache<Index, QImage> read_{2500};
};

/// As many as fit without touching each other or a name, each typical of the points under it. Those of features appear
/// only once the view is zoomed in on few points.
void paintThumbnails(const Canvas& canvas, const Scene& scene, std::span<const Name> names);

} // namespace driftmap
