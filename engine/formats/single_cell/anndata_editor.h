// Edits a temporary copy of an AnnData file in place. It calls libhdf5, so only a child process runs it.
#pragma once

#include "engine/formats/single_cell/anndata_copy.h"

namespace driftmap {

/// Keeps to the file's own layout, also to that from before AnnData 0.7, in which obs and obsm are arrays of records.
/// Once it is open the file loses its name, where the system allows that, so the caller must have opened it before.
void editAnnData(const std::string& path, const AnnDataEdit& edit);

} // namespace driftmap
