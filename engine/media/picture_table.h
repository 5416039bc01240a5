// Tables of pictures: a folder of them, or a column of their paths.
#pragma once

#include "engine/map/exports/page.h"

namespace driftmap {

constexpr std::size_t mostPicturesOfTable = 1'000'000;

/// The pictures in a folder and below it, by their paths from there, in order. Hidden ones are passed over. Throws
/// InputError if there are too many.
std::vector<std::string> picturesIn(const std::string& folder, const Progress& progress = {});

/// Has the column `picture`, and `label` for the folder that each is in. Those that cannot be read get no row. `path`
/// is their folder, or the file that lists them.
Table tableOfPictures(std::vector<std::string> pictures, const std::string& path, const Progress& progress);

/// The lines of a text that has nothing but a picture's path on each, of which some are there. Else none.
std::vector<std::string> picturesListedIn(std::string_view text, const std::string& path);

/// The first column whose cells mostly name pictures, or null.
const Column* pathsOfPictures(const Table& table);

/// Reads the pictures of that column if the options make it a feature, or if the table has no other.
void takePictures(Table& table, const std::string& path, const ReadOptions& options, const Progress& progress);

/// Lets the page hold its data's pictures, if it has any and their column is chosen.
void offerPictures(Page& page);

} // namespace driftmap
