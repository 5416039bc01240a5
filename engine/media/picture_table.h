// Tables of pictures: a folder of them, or a column of their paths.
#pragma once

#include "engine/map/exports/page.h"

namespace driftmap {

constexpr std::size_t mostPicturesOfTable = 1'000'000;

/// The pictures in a folder and below it, by their paths from there, in order. Hidden ones are passed over. Throws
/// InputError if there are too many.
std::vector<std::string> picturesIn(const std::string& folder, const Progress& progress = {});

/// Has the column `picture`, and `label` for the folder that each is in. Those that cannot be read get no row.
Table readPictureFolder(const std::string& folder, const Progress& progress);

/// The first column whose cells mostly name pictures, or null.
const Column* pathsOfPictures(const Table& table);

/// Reads the pictures of that column if the options make it a feature, or if the table has no other.
void takePictures(Table& table, const std::string& path, const ReadOptions& options, const Progress& progress);

/// Lets the page hold its data's pictures, if it has any and their column is chosen.
void offerPictures(Page& page);

} // namespace driftmap
