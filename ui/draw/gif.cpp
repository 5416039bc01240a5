#include "ui/draw/gif.h"

#include <algorithm>
#include <array>
#include <gif_lib.h>
#include <memory>
#include <numeric>

namespace driftmap {

namespace {

/// One palette for all frames, so that nothing flickers. Colors are first rounded to five bits a channel.
class GifPalette {
public:
    explicit GifPalette(const std::vector<QImage>& samples) {
        std::vector<double> counts(cells);
        std::vector<QRgb> examples(cells);
        for (std::size_t cell = 0; cell < cells; ++cell)
            examples[cell] = qRgb(int(cell >> 10) * 8 + 4, int(cell >> 5 & 31) * 8 + 4, int(cell & 31) * 8 + 4);
        for (const QImage& image : samples)
            for (int y = 0; y < image.height(); ++y)
                for (int x = 0; x < image.width(); ++x)
                    ++counts[cellOf(image.pixel(x, y))];
        examples[cellOf(samples[0].pixel(0, 0))] = samples[0].pixel(0, 0); // the background, exactly
        // Each next color is the one that is most used and least well served.
        std::vector<double> errors(cells, 1e6);
        for (std::size_t place = 0; place < colors.size(); ++place) {
            std::size_t worst = 0;
            for (std::size_t cell = 0; cell < cells; ++cell)
                worst =
                    errors[cell] * std::sqrt(counts[cell]) > errors[worst] * std::sqrt(counts[worst]) ? cell : worst;
            const QRgb chosen = examples[worst];
            colors[place] = {GifByteType(qRed(chosen)), GifByteType(qGreen(chosen)), GifByteType(qBlue(chosen))};
            for (std::size_t cell = 0; cell < cells; ++cell) {
                const auto gap = [&](int (*channel)(QRgb)) {
                    return std::pow(channel(examples[cell]) - channel(chosen), 2);
                };
                if (const double error = gap(qRed) + gap(qGreen) + gap(qBlue); error < errors[cell]) {
                    errors[cell] = error;
                    nearest_[cell] = GifPixelType(place);
                }
            }
        }
    }

    GifPixelType operator()(QRgb color) const { return nearest_[cellOf(color)]; }

    std::array<GifColorType, 256> colors{};

private:
    static constexpr std::size_t cells = 1 << 15;
    static std::size_t cellOf(QRgb color) {
        return std::size_t(qRed(color) >> 3 << 10 | qGreen(color) >> 3 << 5 | qBlue(color) >> 3);
    }

    std::vector<GifPixelType> nearest_ = std::vector<GifPixelType>(cells);
};

void require(int status) {
    if (status != GIF_OK)
        throw std::bad_alloc(); // all that can go wrong when writing to memory
}

} // namespace

std::string encodeGif(std::size_t count, const std::function<QImage(std::size_t)>& frame, const Progress& progress) {
    const std::vector<QImage> samples{frame(0), frame(count / 2), frame(count - 1)};
    GifPalette palette(samples);
    const QSize size = samples[0].size();
    std::string bytes;
    const auto append = [](GifFileType* file, const GifByteType* data, int length) {
        static_cast<std::string*>(file->UserData)->append(data, data + length);
        return length;
    };
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif(EGifOpen(&bytes, append, nullptr),
                                                             [](GifFileType* file) { EGifCloseFile(file, nullptr); });
    require(gif ? GIF_OK : GIF_ERROR);
    const ColorMapObject colors{int(palette.colors.size()), 8, false, palette.colors.data()};
    EGifSetGifVersion(gif.get(), true);
    require(EGifPutScreenDesc(gif.get(), size.width(), size.height(), 8, 0, &colors));
    require(EGifPutExtensionLeader(gif.get(), APPLICATION_EXT_FUNC_CODE));
    require(EGifPutExtensionBlock(gif.get(), 11, "NETSCAPE2.0"));
    require(EGifPutExtensionBlock(gif.get(), 3, "\1\0\0")); // loop forever
    require(EGifPutExtensionTrailer(gif.get()));
    std::vector<GifPixelType> line(std::size_t(size.width()));
    for (std::size_t f = 0; f < count; ++f) {
        progress.report(double(f) / double(count));
        const GraphicsControlBlock timing{DISPOSE_DO_NOT, false, f + 1 < count ? 5 : 200,
                                          NO_TRANSPARENT_COLOR}; // in 1/100 s
        std::array<GifByteType, 4> extension{};
        require(EGifPutExtension(gif.get(), GRAPHICS_EXT_FUNC_CODE, int(EGifGCBToExtension(&timing, extension.data())),
                                 extension.data()));
        require(EGifPutImageDesc(gif.get(), 0, 0, size.width(), size.height(), false, nullptr));
        const QImage image = frame(f);
        for (int y = 0; y < size.height(); ++y) {
            const auto* pixels = reinterpret_cast<const QRgb*>(image.constScanLine(y));
            std::transform(pixels, pixels + size.width(), line.begin(), std::cref(palette));
            require(EGifPutLine(gif.get(), line.data(), size.width()));
        }
    }
    gif.reset();
    return bytes;
}

} // namespace driftmap
