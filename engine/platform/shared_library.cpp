#include "engine/platform/shared_library.h"

#include <dlfcn.h>

namespace driftmap {

void* findFunction(std::initializer_list<const char*> libraries, const char* name) {
    for (const char* library : libraries)
        if (void* handle = dlopen(library, RTLD_NOW | RTLD_LOCAL))
            return dlsym(handle, name);
    return nullptr;
}

} // namespace driftmap
