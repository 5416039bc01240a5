#include "ui/draw/dots.h"

#include <algorithm>
#include <cmath>

#include "engine/base/platform/compiler.h"

namespace driftmap {

namespace {

constexpr int phases = 4;       // places within a pixel, along each side
constexpr int radiusSteps = 16; // radii within a pixel
constexpr float largestStamped = 12;

/// How much of a pixel a disc covers, from 0 to 256.
int coverage(float dx, float dy, float radius) {
    // A disc smaller than a pixel is drawn a pixel wide, and fainter.
    const float drawn = std::max(radius, 0.5F);
    const float edge = std::clamp(drawn + 0.5F - std::sqrt(dx * dx + dy * dy), 0.0F, 1.0F);
    return static_cast<int>(256 * edge * radius * radius / (drawn * drawn));
}

/// `color` over `pixel` at a weight from 0 to 256, two channels at a time.
inline QRgb mix(QRgb pixel, QRgb color, unsigned weight) {
    constexpr unsigned mask = 0x00FF00FF;
    const unsigned redBlue = ((pixel & mask) * (256 - weight) + (color & mask) * weight + 0x00800080) >> 8;
    const unsigned alphaGreen = (pixel >> 8 & mask) * (256 - weight) + (color >> 8 & mask) * weight + 0x00800080;
    return (redBlue & mask) | (alphaGreen & ~mask);
}

/// The pixels that a disc of one radius covers, for each place of its center within a pixel.
struct Stamp {
    struct Pixel {
        int offset; // in the image, from the center's pixel
        unsigned weight;
    };
    int reach = 0;
    std::array<std::vector<Pixel>, std::size_t{phases} * phases> pixels;

    Stamp() = default;
    Stamp(float radius, int stride) : reach(static_cast<int>(radius) + 2) {
        for (int phase = 0; phase < phases * phases; ++phase) {
            const std::div_t place = std::div(phase, phases);
            const float centerX = (float(place.rem) + 0.5F) / phases - 0.5F;
            const float centerY = (float(place.quot) + 0.5F) / phases - 0.5F;
            for (int y = -reach; y <= reach; ++y)
                for (int x = -reach; x <= reach; ++x)
                    if (const int weight = coverage(float(x) - centerX, float(y) - centerY, radius); weight > 3)
                        pixels[phase].push_back({y * stride + x, unsigned(weight)});
        }
    }
};

/// For a disc that is large or that crosses the image's edge.
void blendClipped(QImage& image, const Dot& dot) {
    const QRect box = QRectF(dot.x - dot.radius - 1, dot.y - dot.radius - 1, 2 * dot.radius + 2, 2 * dot.radius + 2)
                          .toAlignedRect()
                          .intersected(image.rect());
    for (int y = box.top(); y <= box.bottom(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = box.left(); x <= box.right(); ++x) {
            const int covered = coverage(float(x) + 0.5F - dot.x, float(y) + 0.5F - dot.y, dot.radius);
            line[x] = mix(line[x], dot.color | 0xFF000000, unsigned(covered * (qAlpha(dot.color) + 1)) >> 8);
        }
    }
}

} // namespace

void blendLine(QImage& image, QPointF from, QPointF to, QRgb color) {
    // Wu's algorithm: a step along the longer axis, shared between the two nearest pixels on the other.
    const bool steep = std::abs(to.y() - from.y()) > std::abs(to.x() - from.x());
    if (steep) {
        from = from.transposed();
        to = to.transposed();
    }
    if (from.x() > to.x())
        std::swap(from, to);
    const QSize size = steep ? image.size().transposed() : image.size();
    const std::ptrdiff_t along = steep ? image.width() : 1;
    const std::ptrdiff_t across = steep ? 1 : image.width();
    auto* const pixels = reinterpret_cast<QRgb*>(image.bits());
    const double slope = (to.y() - from.y()) / (to.x() - from.x());
    const auto opacity = static_cast<unsigned>(qAlpha(color) + 1);
    const auto last = static_cast<int>(std::clamp(to.x() + 0.5, 0.0, double(size.width())));
    for (auto x = static_cast<int>(std::clamp(from.x() + 0.5, 0.0, double(size.width()))); x < last; ++x) {
        const double y = from.y() + slope * (x + 0.5 - from.x()) - 0.5;
        if (!(y >= 0 && y < size.height() - 1))
            continue;
        const auto fine = static_cast<unsigned>(256 * y);
        QRgb* const pixel = pixels + x * along + (fine >> 8) * across;
        pixel[0] = mix(pixel[0], color | 0xFF000000, (256 - (fine & 255)) * opacity >> 8);
        pixel[across] = mix(pixel[across], color | 0xFF000000, (fine & 255) * opacity >> 8);
    }
}

void blendDots(QImage& image, std::span<const Dot> dots) {
    const int width = image.width();
    const int height = image.height();
    auto* const pixels = reinterpret_cast<QRgb*>(image.bits());
    std::vector<Stamp> stamps(static_cast<std::size_t>(largestStamped) * radiusSteps + 1);
    for (std::size_t next = 0; next < dots.size(); ++next) {
        // Dots land all over the image, so most of their time would go to waiting for memory.
        if (const Dot& soon = dots[std::min(next + 6, dots.size() - 1)];
            soon.x > 0 && soon.y > 1 && soon.x < float(width) && soon.y < float(height - 2))
            for (int row = -1; row <= 1; ++row)
                prefetchForWriting(pixels + std::ptrdiff_t(int(soon.y) + row) * width + int(soon.x));
        const Dot& dot = dots[next];
        if (qAlpha(dot.color) == 0)
            continue;
        const float margin = dot.radius + 1;
        if (!(dot.x > -margin && dot.y > -margin && dot.x < float(width) + margin && dot.y < float(height) + margin))
            continue;
        const auto size = static_cast<std::size_t>(std::min(dot.radius, largestStamped) * radiusSteps);
        Stamp& stamp = stamps[size];
        if (stamp.reach == 0)
            stamp = Stamp((float(size) + 0.5F) / radiusSteps, width);
        const auto fineX = static_cast<int>(dot.x * phases);
        const auto fineY = static_cast<int>(dot.y * phases);
        const int x = fineX / phases;
        const int y = fineY / phases;
        if (dot.radius > largestStamped || std::min({x, y, width - 1 - x, height - 1 - y}) < stamp.reach) {
            blendClipped(image, dot);
            continue;
        }
        QRgb* const center = pixels + std::ptrdiff_t(y) * width + x;
        const QRgb color = dot.color | 0xFF000000;
        const auto opacity = static_cast<unsigned>(qAlpha(dot.color) + 1);
        for (const Stamp::Pixel pixel : stamp.pixels[fineY % phases * phases + fineX % phases])
            center[pixel.offset] = mix(center[pixel.offset], color, pixel.weight * opacity >> 8);
    }
}

} // namespace driftmap
