#include "engine/media/picture_input.h"

#include "driftmap/message.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

/// The pixels of a line that make up one of a resized line.
struct Taps {
    int first = 0;
    std::vector<float> weights;
};

float filterAt(double x, bool cubic) {
    x = std::abs(x);
    if (!cubic)
        return float(std::max(0.0, 1 - x));
    return float(x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0); // Catmull-Rom
}

/// For the `kept` pixels in the middle of a line that is resized from `given` to `resized`.
std::vector<Taps> tapsOfLine(int given, qint64 resized, int kept, bool cubic) {
    const double step = given / double(resized);
    const double width = std::max(step, 1.0);
    const double reach = (cubic ? 2 : 1) * width;
    const qint64 margin = (resized - kept) / 2;
    std::vector<Taps> line(kept);
    for (int at = 0; at < kept; ++at) {
        const double middle = std::clamp((double(margin + at) + 0.5) * step, 0.0, double(given));
        Taps& taps = line[at];
        taps.first = std::max(0, int(std::lround(middle - reach)));
        float sum = 0;
        for (int x = taps.first; x < std::min(given, int(std::lround(middle + reach))); ++x)
            sum += taps.weights.emplace_back(filterAt((x + 0.5 - middle) / width, cubic));
        for (float& weight : taps.weights)
            weight /= sum;
    }
    return line;
}

/// Resamples each line, and makes a column of it.
QImage resampledAndTurned(const QImage& picture, const std::vector<Taps>& line) {
    QImage turned(picture.height(), int(line.size()), QImage::Format_RGB32);
    for (int y = 0; y < picture.height(); ++y) {
        const auto* const pixels = reinterpret_cast<const QRgb*>(picture.constScanLine(y));
        for (int x = 0; const Taps& taps : line) {
            std::array<float, 3> sums{0.5F, 0.5F, 0.5F};
            for (const QRgb* pixel = pixels + taps.first; const float weight : taps.weights) {
                const QRgb own = *pixel++;
                sums = {sums[0] + weight * float(qRed(own)), sums[1] + weight * float(qGreen(own)),
                        sums[2] + weight * float(qBlue(own))};
            }
            const auto byte = [&sums](int c) { return std::clamp(int(sums[c]), 0, 255); };
            reinterpret_cast<QRgb*>(turned.scanLine(x++))[y] = qRgb(byte(0), byte(1), byte(2));
        }
    }
    return turned;
}

QSize sizeIn(const Json& size) {
    if (size.is_number() || size.contains("shortest_edge")) {
        const int side = size.is_number() ? size : size["shortest_edge"];
        return {side, side};
    }
    return {size.at("width").get<int>(), size.at("height").get<int>()};
}

} // namespace

PictureInput::PictureInput(const Json& description) : cubic_(description.value("resample", 2) != 2) {
    const Json& size = description.at("size");
    cropped_ = resized_ = sizeIn(size);
    if (constexpr int largestCropped = 384; description.value("crop_pct", Json()).is_number()) { // as ConvNeXt has it
        if (cropped_.width() < largestCropped)
            shorter_ = int(cropped_.width() / std::clamp(description["crop_pct"].get<double>(), 0.1, 1.0));
    } else if (description.value("do_center_crop", false)) {
        cropped_ = sizeIn(description.at("crop_size"));
        shorter_ = size.contains("width") ? 0 : resized_.width();
    } else if (size.contains("shortest_edge")) {
        shorter_ = resized_.width();
    }
    constexpr int longestSide = 2048;
    if (cropped_.isEmpty() || resized_.isEmpty() ||
        std::max({cropped_.width(), cropped_.height(), resized_.width(), resized_.height()}) > longestSide)
        throw InputError("its pictures must have from 1 to 2,048 pixels on a side.");
    const bool normalizes = description.value("do_normalize", description.contains("image_mean"));
    const float unit = description.value("do_rescale", true) ? description.value("rescale_factor", 1 / 255.0F) : 1;
    for (std::size_t c = 0; c < 3; ++c) {
        const float spread = normalizes ? description.at("image_std").at(c).get<float>() : 1;
        factors_[c] = unit / spread;
        offsets_[c] = normalizes ? -description.at("image_mean").at(c).get<float>() / spread : 0;
    }
}

Tensor PictureInput::of(const QImage& picture) const {
    const auto resizedFrom = [&](int given, int fixed) {
        return shorter_ > 0 ? qint64(given) * shorter_ / std::min(picture.width(), picture.height()) : fixed;
    };
    const QImage half = resampledAndTurned(
        picture, tapsOfLine(picture.width(), resizedFrom(picture.width(), resized_.width()), cropped_.width(), cubic_));
    const QImage small =
        resampledAndTurned(half, tapsOfLine(picture.height(), resizedFrom(picture.height(), resized_.height()),
                                            cropped_.height(), cubic_));
    std::vector<float> values;
    for (int c = 0; c < 3; ++c)
        for (int y = 0; y < small.height(); ++y)
            for (const QRgb pixel : std::span(reinterpret_cast<const QRgb*>(small.constScanLine(y)), small.width()))
                values.push_back(float(pixel >> (16 - 8 * c) & 255) * factors_[c] + offsets_[c]);
    return {{1, 3, small.height(), small.width()}, std::move(values)};
}

} // namespace driftmap
