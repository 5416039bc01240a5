#include "ui/map/selecting.h"

#include "engine/map/exports/coordinates.h"
#include "ui/widgets/controls.h"

#include <QKeyEvent>

namespace driftmap {

Selecting::Selecting(Loader& loader, Appearance& appearance, Asking& asking, MapArea& maps, Exporter& exporter)
    : QObject(&maps), all(makeAction(this, "Select &All Shown", {"Ctrl+A"},
                                     [this] { select([](const Scene&, Index) { return true; }); })),
      none(makeAction(this, "Select &None", {"Ctrl+Shift+A"},
                      [&appearance, &asking] {
                          asking.ask({});
                          appearance.set(&Look::selection, nullptr);
                          appearance.set(&Look::focus, std::nullopt);
                      })),
      invert(makeAction(this, "&Invert Selection", {},
                        [this] {
                            select([](const Scene& scene, Index i) {
                                return !scene.look.selection || !scene.look.selection->has[i];
                            });
                        })),
      hide(makeAction(this, "&Hide These", {"H"},
                      [&appearance] {
                          Look look = appearance.look();
                          if (!look.selection)
                              return;
                          std::vector<bool> hidden = std::exchange(look.selection, nullptr)->has;
                          for (const Index i :
                               look.hiddenPoints ? std::span(look.hiddenPoints->points) : std::span<const Index>())
                              hidden[i] = true;
                          look.hiddenPoints = Selection::of(std::move(hidden));
                          look.focus.reset();
                          appearance.setLook(look);
                      })),
      showHidden(makeAction(this, "Show Hi&dden Points", {"Shift+H"},
                            [&appearance] { appearance.set(&Look::hiddenPoints, nullptr); })),
      reference(makeAction(this, "&Compare Others With These", {"Ctrl+K"},
                           [&appearance] {
                               appearance.set(&Look::reference,
                                              appearance.look().reference ? nullptr : appearance.look().selection);
                           })),
      narrow(makeAction(this, "Embed &Only These", {"Ctrl+Down"},
                        [&loader, &appearance] {
                            if (appearance.look().selection && loader.session().map()->run)
                                loader.narrow(appearance.look().selection->points);
                        })),
      widen(makeAction(this, "Back to the &Wider Map", {"Ctrl+Up"}, [&loader] { loader.widen(); })),
      exportRows(makeAction(this, "&Selection…", {},
                            [&maps, &exporter] {
                                if (const Scene& scene = maps.view().scene(); scene.look.selection)
                                    exporter.exportTable(
                                        "Export Selection", "-selection.csv", [scene](const TableStyle& style) {
                                            return selectionCsv(*scene.data, *scene.layout,
                                                                scene.look.selection->points, style, scene.annotations);
                                        });
                            })),
      appearance_(appearance), maps_(maps) {
    showHidden->setEnabled(false);
    reference->setCheckable(true);
    reference->setIconText("Compare with…");
    hide->setIconText("Hide");
    narrow->setIconText("Embed only these");
    widen->setIconText("Back");
    exportRows->setIconText("Export…");
    connect(&loader.session(), &Session::ticked, this, [this, &loader, &asking] {
        const Look& look = appearance_.look();
        reference->setEnabled(look.reference || look.selection);
        reference->setChecked(look.reference != nullptr);
        none->setEnabled(look.selection || look.focus || !asking.query().empty());
        hide->setEnabled(look.selection != nullptr);
        showHidden->setEnabled(look.hiddenPoints != nullptr);
        if (look.hiddenPoints)
            showHidden->setIconText(qtText("Show " + counted(look.hiddenPoints->points.size(), "hidden point")));
        narrow->setEnabled(look.selection && look.selection->points.size() > 1 && loader.session().map()->run);
        widen->setEnabled(loader.session().map()->wider != nullptr);
        exportRows->setEnabled(look.selection != nullptr);
    });
}

bool Selecting::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape)
        none->trigger();
    return false;
}

void Selecting::select(const std::function<bool(const Scene&, Index)>& wanted) {
    const Scene& scene = maps_.view().scene();
    std::vector<bool> chosen(scene.layout ? scene.layout->size() : 0);
    for (Index i = 0; i < chosen.size(); ++i)
        chosen[i] = scene.shows(i) && wanted(scene, i);
    appearance_.set(&Look::selection, Selection::of(std::move(chosen)));
}

} // namespace driftmap
