// An object with threads of its own, for each thread that asks for one.
#pragma once

#include "engine/base/platform/resources.h"

namespace driftmap {

/// The child of a fork has the object's memory but none of its threads. So it gets a new one, and neither uses nor
/// destroys the old.
template <typename Object>
Object& ofThisThread() {
    struct Owned {
        Object* object = nullptr;
        long process = 0;

        ~Owned() {
            if (process == processId())
                delete object;
        }
    };
    thread_local Owned owned;
    if (const long process = processId(); owned.process != process) {
        owned.object = new Object;
        owned.process = process;
    }
    return *owned.object;
}

} // namespace driftmap
