// Files without a name, which leave nothing behind if the program is killed.
#pragma once

#include <string>

namespace driftmap {

/// A descriptor for writing, or -1 if the system or the folder's file system has no such files.
int openUnnamedFile(const std::string& folder);

/// Gives one its first name. False, with errno set, if that fails.
bool nameFile(int descriptor, const std::string& path);

} // namespace driftmap
