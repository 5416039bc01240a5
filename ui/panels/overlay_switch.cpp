#include "ui/panels/overlay_switch.h"

#include "ui/widgets/controls.h"

namespace driftmap {

namespace {

constexpr std::array overlays{ForcePart::Repulsion, ForcePart::Attraction, ForcePart::Net};

} // namespace

OverlaySwitch::OverlaySwitch(Appearance& appearance)
    : Segmented("Forces", {"Repulsion", "Attraction", "Both"}),
      toggle(makeAction(this, "Force Field", {},
                        [this, &appearance] {
                            appearance.set(&Look::overlay, appearance.look().overlay
                                                               ? std::nullopt
                                                               : std::optional(overlays[std::size_t(current())]));
                        })),
      next(makeAction(this, "Next O&verlay", {"O"}, [this, &appearance] {
          const std::size_t place = appearance.look().overlay ? std::size_t(current()) + 1 : 0;
          appearance.set(&Look::overlay, place < overlays.size() ? std::optional(overlays[place]) : std::nullopt);
      })) {
    toggle->setCheckable(true);
    toggle->setIconText("Forces");
    toggle->setToolTip("Show the forces as heatmaps, under the map and on one pair (O)");
    const std::array tips{"The repulsion that a point would feel at each place",
                          "Where attraction is strongest. Click a point to see its own",
                          "The net force, or at rest the strain. Click a point to see the well that it rests in"};
    const std::array<QRgb, 3> accents{repulsionColor, attractionColor, 0x7F52C5};
    for (int place = 0; place < 3; ++place) {
        button(place)->setToolTip(tips[std::size_t(place)]);
        setAccent(place, accents[std::size_t(place)]);
    }
    setFixedSize(sizeHint() + QSize(12, 6));
    setCurrent(0);
    connect(this, &Segmented::chosen, this,
            [&appearance](int place) { appearance.set(&Look::overlay, overlays[std::size_t(place)]); });
    connect(&appearance, &Appearance::changed, this, [this, &appearance] {
        const std::optional<ForcePart> shown = appearance.look().overlay;
        toggle->setChecked(shown.has_value());
        if (shown)
            setCurrent(int(std::ranges::find(overlays, *shown) - overlays.begin()));
    });
}

} // namespace driftmap
