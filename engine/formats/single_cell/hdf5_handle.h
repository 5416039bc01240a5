// Closes one of libhdf5's objects when it is no longer used.
#pragma once

#include <hdf5.h>
#include <memory>

namespace driftmap {

using Hdf5Handle = std::shared_ptr<const hid_t>;

inline Hdf5Handle owning(hid_t id) {
    return {new hid_t(id), [](const hid_t* owned) {
                if (*owned >= 0)
                    H5Idec_ref(*owned);
                delete owned;
            }};
}

/// Silences the library's own messages, and lets it read what h5py has packed.
void prepareHdf5Library();

} // namespace driftmap
