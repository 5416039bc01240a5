#include "ui/panels/trust_panel.h"

#include "ui/draw/profile_plot.h"
#include "ui/widgets/controls.h"

#include <QEvent>
#include <QVBoxLayout>

namespace driftmap {
namespace {

QString describeCohesions(const std::vector<double>& cohesions) {
    constexpr std::size_t mostListed = 4;
    QStringList loose;
    for (std::size_t group = 0; group < cohesions.size(); ++group)
        if (cohesions[group] < 0.95)
            loose << QString("group %1 (%2%)").arg(group + 1).arg(int(100 * cohesions[group]));
    if (loose.isEmpty())
        return "Under every seed, at least 95% of each group lies in one piece.";
    return "Some seed breaks up " + loose.mid(0, mostListed).join(", ") +
           (std::size_t(loose.size()) > mostListed ? " and more" : "") +
           ". That much stays in one piece. Color by Separate groups to see them.";
}

} // namespace

TrustPanel::TrustPanel(Session& session, Appearance& appearance, MapArea& maps, QAction* reference)
    : errors(makeAction(this, "The Map's E&rrors", {"X"},
                        [this] { appearance_.set(&Look::errors, !appearance_.look().errors); })),
      seeds(makeAction(this, "Ot&her Seeds", {"W"}, [] {})), session_(session), appearance_(appearance),
      finder_(appearance.finder()), headline_(plainLabel({}, true)), grounds_(plainLabel({}, true)),
      checked_(plainLabel({}, true)) {
    errors->setCheckable(true);
    errors->setIconText("Errors");
    errors->setToolTip("Show the map's tears and false contacts (X)");
    seeds->setCheckable(true);
    seeds->setIconText("Other seeds");
    seeds->setToolTip("Run three more seeds, and let the map sway between them (W)");
    QFont bold = font();
    bold.setBold(true);
    headline_->setFont(bold);
    QFont smaller = font();
    smaller.setPointSizeF(0.9 * smaller.pointSizeF());
    setFont(smaller);
    headline_->setAccessibleName("Answer");
    grounds_->setAccessibleName("Grounds");
    checked_->setAccessibleName("Checks of the map");
    plot_->setAccessibleName("Rows along the line");
    plot_->setMinimumHeight(70);
    plot_->setMaximumHeight(150);
    plot_->installEventFilter(this);

    QAction* misplaced = makeAction(this, "Misplaced", {}, [this] { appearance_.colorBy({ValueKey::Misplaced}); });
    misplaced->setToolTip("Color each point by how far it lies from its neighbors in the data");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 8, 8, 6);
    column->setSpacing(5);
    column->addWidget(headline_);
    column->addWidget(grounds_);
    column->addWidget(plot_, 100);
    column->addLayout(buttonRow({reference}));
    column->addStretch(1);
    column->addWidget(headingLabel("The map itself"));
    column->addWidget(checked_);
    column->addLayout(buttonRow({errors, misplaced, seeds}));

    connect(seeds, &QAction::toggled, this, [this, &maps](bool on) {
        if (on)
            finder_.want(Finding::Seeds);
        maps.setSwaying(on);
        refresh();
    });
    connect(&appearance, &Appearance::changed, this, &TrustPanel::refresh);
    connect(&session, &Session::mapChanged, this, &TrustPanel::refresh);
    connect(&finder_, &Finder::gaveUp, this, &TrustPanel::refresh);
    showReply({});
}

void TrustPanel::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void TrustPanel::refresh() {
    const Findings& found = appearance_.annotations();
    errors->setChecked(appearance_.look().errors);
    if (!found.seeds && !finder_.awaits(Finding::Seeds))
        seeds->setChecked(false);
    seeds->setEnabled(found.seeds || session_.map()->run);
    QStringList sentences;
    if (found.errors)
        sentences << qtText("It has " + found.errors->summary() + '.');
    else if (appearance_.look().errors || finder_.awaits(Finding::Seeds))
        sentences << "It is checked once it rests.";
    sentences << (found.seeds ? describeCohesions(found.seeds->cohesions)
                              : "Hold D over it to see the data's distances from the point under the pointer.");
    checked_->setText(sentences.join(' '));
    if (isVisible())
        ask();
}

void TrustPanel::ask() {
    const Look& look = appearance_.look();
    const std::shared_ptr<const Map> map = session_.map();
    const Question question{look.selection, look.reference, map->run ? map->findings.grouping : nullptr,
                            map->activity != Activity::Running};
    if (std::exchange(asked_, question) == question)
        return;
    asking_.cancel();
    showReply({});
    const std::shared_ptr<const Selection> chosen = question.grouping ? look.selection : nullptr;
    if (!chosen || (question.reference && chosen->points == question.reference->points))
        return;
    const auto work = [map, chosen, question](const Progress& progress) {
        const Run& run = map->run.value();
        return askAbout(run.stages(), *question.grouping, run.layout(), chosen->has,
                        question.reference ? question.reference->has : std::vector<bool>(), run.settings().seed,
                        progress);
    };
    asking_.start(work, [this, rows = chosen->points.size()](const Reply& reply) {
        showReply(reply);
        grounds_->setText(qtText(counted(rows, "row") + " selected. ") + grounds_->text());
    });
}

void TrustPanel::showReply(std::optional<Reply> reply) {
    reply_ = reply;
    headline_->setText(reply ? qtText(reply->headline()) : "Is that island real?");
    grounds_->setText(reply              ? qtText(reply->grounds())
                      : asked_.reference ? "Now select the island to compare with the one that is kept."
                                         : "Select it with the lasso, or click its name in the legend. To ask about "
                                           "two, press the button after the first.");
    plot_->setVisible(reply && reply->evidence);
    plot_->update();
}

bool TrustPanel::eventFilter(QObject* watched, QEvent* event) {
    if (watched == plot_ && event->type() == QEvent::Paint && reply_ && reply_->evidence) {
        QPainter painter(plot_);
        paintProfile({painter, plot_->size(), 1, Theme::of(palette())}, *reply_->evidence, "Selected",
                     asked_.reference ? "Kept" : "Closest others");
    }
    return false;
}

} // namespace driftmap
