#include "engine/media/picture_file.h"

#include <QDir>
#include <QImageReader>
#include <QLoggingCategory>
#include <QPainter>
#include <QRegularExpression>
#include <span>

namespace driftmap {

namespace {

/// Cameras and microscopes fill only some of the 16 bits, which would look black.
void stretchToWhite(QImage& image) {
    const auto line = [&image](int y) {
        return std::span(reinterpret_cast<std::uint16_t*>(image.scanLine(y)), std::size_t(image.width()));
    };
    std::uint16_t brightest = 1;
    for (int y = 0; y < image.height(); ++y)
        brightest = std::max(brightest, std::ranges::max(line(y)));
    for (int y = 0; y < image.height(); ++y)
        for (std::uint16_t& value : line(y))
            value = std::uint16_t(value * 65535U / brightest);
}

/// That is white, unless the picture is.
void putOnGround(QImage& image) {
    image.convertTo(QImage::Format_ARGB32_Premultiplied);
    const QColor mean = image.scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation).pixelColor(0, 0);
    QPainter painter(&image);
    painter.setCompositionMode(QPainter::CompositionMode_DestinationOver);
    painter.fillRect(image.rect(), mean.lightnessF() > 0.95F ? Qt::darkGray : Qt::white);
}

} // namespace

bool namesPicture(std::string_view path) {
    static const QRegularExpression localPicture(
        R"(^(?!\w+://|[/\\]{2}).+\.(png|jpe?g|jfif|gif|bmp|p[bgp]m|tiff?|webp|hei[cf]|avif)$)",
        QRegularExpression::CaseInsensitiveOption);
    return path.size() < 4096 && path.find('.') != std::string_view::npos &&
           localPicture.match(QString::fromUtf8(path.data(), qsizetype(path.size()))).hasMatch();
}

std::string picturesFolderOf(const std::string& dataPath) {
    const QFileInfo data(QString::fromStdString(dataPath));
    return (data.isDir() ? data.absoluteFilePath() : data.absolutePath()).toStdString();
}

QString picturePath(const std::string& folder, const std::string& cell) {
    return namesPicture(cell)
               ? QDir(QString::fromStdString(folder)).filePath(QString::fromStdString(cell).replace('\\', '/'))
               : QString();
}

QImage readPicture(const QString& path, int side) {
    if (!QFileInfo(path).isFile()) // reading a pipe would never end
        return {};
    [[maybe_unused]] static const bool isSetUp = [] {
        QImageReader::setAllocationLimit(int(8 * mostPixelsOfPicture >> 20) + 1);
        QLoggingCategory::setFilterRules("qt.gui.imageio*=false\nqt.imageformats*=false"); // on each odd color profile
        return true;
    }();
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    reader.setAutoTransform(true);
    if (!namesPicture("a." + reader.format().toStdString())) // a drawing, which could name other files
        return {};
    const QSize size = reader.size();
    if (size.isEmpty() || qint64(size.width()) * size.height() > mostPixelsOfPicture)
        return {};
    if (side > 0 && std::max(size.width(), size.height()) > side)
        reader.setScaledSize(size.scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1}));
    QImage image = reader.read();
    if (image.format() == QImage::Format_Grayscale16)
        stretchToWhite(image);
    if (image.hasAlphaChannel())
        putOnGround(image);
    return std::move(image).convertToFormat(QImage::Format_RGB32);
}

} // namespace driftmap
