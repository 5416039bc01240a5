#include "ui/panels/groups_bar.h"

#include "ui/draw/theme.h"
#include "ui/widgets/controls.h"

#include <QHBoxLayout>

namespace driftmap {

GroupsBar::GroupsBar(Session& session, Finder& finder, QAction* details)
    : session_(session), finder_(finder), label_(plainLabel()) {
    QFont bold = font();
    bold.setBold(true);
    label_->setFont(bold);
    label_->setAccessibleName("Separate groups");
    label_->setMinimumWidth(1); // so that it can give way
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 0, 4, 0);
    row->addWidget(label_, 1);
    row->addWidget(remove_);
    row->addWidget(buttonFor(details));
    remove_->hide();
    connect(remove_, &QPushButton::clicked, this, [this] {
        Settings settings = session_.settings();
        for (const std::string& column : blamed_)
            settings.columnWeights[column] = 0;
        session_.change(settings);
    });
    connect(&session, &Session::ticked, this, &GroupsBar::refresh);
}

void GroupsBar::describe() {
    const std::shared_ptr<const PreparedData> prepared = prepared_.lock();
    std::optional<Caution> caution = described_ && prepared ? cautionAbout(described_->islands) : std::nullopt;
    for (const Caution& other : described_&& prepared ? std::span(prepared->cautions) : std::span<const Caution>())
        caution = other.columns.empty() ? caution : other;
    summary_ = qtText(caution ? caution->clause : described_ ? described_->summary() : "").simplified();
    if (caution && summary_.startsWith("a group"))
        summary_[0] = 'A';
    label_->setToolTip(described_ ? plainTip(summary_ + ". This comes from the data, so a flip leaves it as it is.")
                                  : QString());
    blamed_ = caution ? caution->columns : std::vector<std::string>();
    remove_->setText(blamed_.size() > 1 ? "Take Them Out" : "Take It Out");
    remove_->setAccessibleName(remove_->text());
    remove_->setToolTip(plainTip(qtText("Map the rows without " + listed(blamed_))));
    remove_->setVisible(!blamed_.empty());
}

void GroupsBar::refresh() {
    const Map& map = *session_.map();
    const std::shared_ptr<const PreparedData> prepared = map.run ? map.run->stages().data() : nullptr;
    if (described_ != map.findings.grouping || prepared_.lock() != prepared) {
        described_ = map.findings.grouping;
        prepared_ = prepared;
        describe();
    }
    const QString text = described_ ? summary_ : finder_.job().busy() ? "Looking for separate groups…" : "";
    label_->setEnabled(described_ != nullptr);
    label_->setText(label_->fontMetrics().elidedText(text, Qt::ElideRight, 2 * window()->width() / 5));
}

} // namespace driftmap
