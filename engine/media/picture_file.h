// Decodes one picture. Any thread may do so.
#pragma once

#include <QImage>
#include <string>

namespace driftmap {

constexpr qint64 mostPixelsOfPicture = 120'000'000;

/// Whether it ends like a picture, and is no address on a network.
bool namesPicture(std::string_view path);

/// Where the relative paths in a table start: at its file's folder, or at the folder that it was read from.
std::string picturesFolderOf(const std::string& dataPath);
QString picturePath(const std::string& folder, const std::string& cell);

/// Upright, and over white. With a `side`, its longer one is cut down to that. Null if it cannot be read, or has too
/// many pixels.
QImage readPicture(const QString& path, int side = 0);

} // namespace driftmap
