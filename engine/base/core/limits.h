// How much input Driftmap takes, and the checks that refuse more before any of it is allocated.
#pragma once

#include <atomic>
#include <cstddef>
#include <string>
#include <string_view>

namespace driftmap {

constexpr std::size_t maxRows = 50'000'000;
constexpr std::size_t maxColumns = 1'000'000;
constexpr std::size_t maxFieldBytes = std::size_t{1} << 20;
constexpr std::size_t maxUnpackedBytes = std::size_t{16} << 30;

/// "188 MB".
std::string describeBytes(double bytes);

/// Throws InputError, with the figures, if `what` needs more memory than this process can have.
void requireMemory(double bytes, std::string_view what);

/// Throws InputError if a table of this shape is past the limits.
void requireShape(std::size_t rows, std::size_t columns, std::string_view file);

/// Throws InputError if a header declares far more rows or nodes than the entries that follow could be about.
void requireBacked(std::size_t declared, std::size_t entries, std::string_view file);

/// Throws InputError if a table of this shape is past the limits, or does not fit in memory as a dense matrix.
void requireDense(std::size_t rows, std::size_t columns, std::string_view file);

/// Files of at least this size are mapped into memory where their format allows it, and not copied. Such a file must
/// stay as it is while it is used, which is no hardship for a short command. At first it is half of the memory.
std::atomic<std::size_t>& smallestMappedFile();

/// Throws InputError if a mapped file has been written to.
void requireMappedFilesUnchanged();

} // namespace driftmap
