// Functions of a library that may not be installed.
#pragma once

#include <initializer_list>

namespace driftmap {

/// From the first of these libraries that can be loaded, which then stays loaded. Null if there is none.
void* findFunction(std::initializer_list<const char*> libraries, const char* name);

} // namespace driftmap
