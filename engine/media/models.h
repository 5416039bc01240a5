// Opens models for texts and for pictures, from a folder or from the hub's cache.
#pragma once

#include "engine/embedding/table/trained_model.h"

namespace driftmap {

/// Is a ModelFinder.
std::shared_ptr<const TrainedModel> openModel(const std::string& model);

/// Whether it is a folder, or has been downloaded.
bool isModelAtHand(const std::string& model);

/// A folder's path is made absolute, so that a saved map or a copied command finds it from anywhere.
std::string lastingNameOfModel(const std::string& model);

} // namespace driftmap
