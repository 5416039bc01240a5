// Makes a model's input of a picture, as a preprocessor_config.json describes it.
#pragma once

#include "engine/map/json.h"
#include "engine/media/onnx_session.h"

#include <QImage>
#include <array>

namespace driftmap {

class PictureInput {
public:
    /// Throws InputError if the sizes make no sense.
    explicit PictureInput(const Json& description);

    /// A batch of one. It is resampled as Pillow does it, which is what such models were trained on.
    Tensor of(const QImage& picture) const;

private:
    QSize resized_;   // unless it is by the shorter side
    int shorter_ = 0; // what that side is resized to, in proportion
    QSize cropped_;
    bool cubic_ = false;
    std::array<float, 3> factors_{};
    std::array<float, 3> offsets_{};
};

} // namespace driftmap
