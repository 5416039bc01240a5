#include "ui/panels/overlay_switch.h"

#include "ui/widgets/controls.h"

namespace driftmap {

namespace {

constexpr std::array<std::optional<ForcePart>, 4> overlays{std::nullopt, ForcePart::Repulsion, ForcePart::Attraction,
                                                           ForcePart::Net};

} // namespace

OverlaySwitch::OverlaySwitch(Appearance& appearance)
    : Segmented("Forces", {"Off", "Repulsion", "Attraction", "Both"}),
      next(makeAction(this, "Next O&verlay", {"O"}, [this] { emit chosen((current() + 1) % 4); })) {
    const std::array tips{"No field under the map (O goes through the four)",
                          "The repulsion that a point would feel at each place",
                          "Where attraction is strongest. Click a point to see its own",
                          "The net force, or at rest the strain. Click a point to see the well that it rests in"};
    const std::array<QRgb, 4> accents{0x737A85, repulsionColor, attractionColor, 0x7F52C5};
    for (int place = 0; place < 4; ++place) {
        button(place)->setToolTip(tips[std::size_t(place)]);
        setAccent(place, accents[std::size_t(place)]);
    }
    setFixedSize(sizeHint() + QSize(12, 6));
    setCurrent(0);
    connect(this, &Segmented::chosen, this,
            [&appearance](int place) { appearance.set(&Look::overlay, overlays[std::size_t(place)]); });
    connect(&appearance, &Appearance::changed, this, [this, &appearance] {
        setCurrent(int(std::ranges::find(overlays, appearance.look().overlay) - overlays.begin()));
    });
}

} // namespace driftmap
