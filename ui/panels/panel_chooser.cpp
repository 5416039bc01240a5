#include "ui/panels/panel_chooser.h"

#include "engine/map/cells/records.h"
#include "ui/widgets/controls.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace driftmap {
namespace {

class PanelsDialog : public QDialog {
public:
    PanelsDialog(QWidget* parent, Session& session, Appearance& appearance)
        : QDialog(parent), appearance_(appearance), dataset_(session.map()->data), hint_(hintLabel(usualHint)) {
        setWindowTitle("Panels");
        setAttribute(Qt::WA_DeleteOnClose);
        setMinimumWidth(440);
        listChoices();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        auto* form = new QFormLayout(this);
        addNamedRow(*form, "Split by", split_);
        addNamedRow(*form, "A panel for each of", colors_);
        form->addRow(hint_);
        form->addRow(buttons);
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(&session, &Session::opened, this, &QDialog::reject);
    }

    void accept() override {
        std::vector<ValueKey> keys;
        try {
            const std::string typed = colors_->text().toStdString();
            for (const Cell& name : splitCells(typed, ','))
                if (!name.text().empty())
                    keys.push_back(ValueRegistry(*dataset_).keyNamed(name.text()));
        } catch (const UsageError& error) {
            return hint_->setText(error.what());
        }
        if (!keys.empty())
            appearance_.colorBy(keys.front());
        Look look = appearance_.look();
        look.panelColors = keys.size() > 1 ? keys : std::vector<ValueKey>();
        look.splitBy = splits_[std::size_t(split_->currentIndex())];
        appearance_.setLook(look);
        QDialog::accept();
    }

private:
    static constexpr const char* usualHint =
        "The panels share their pan, zoom and selection. They give way to a comparison or a pin.";

    void listChoices() {
        const Look& look = appearance_.look();
        split_->addItem("Nothing");
        QStringList colored;
        colored.resize(qsizetype(look.panelColors.size()));
        for (const ValueRegistry::Entry& entry : ValueRegistry(*dataset_).entries()) {
            if (const auto found = std::ranges::find(look.panelColors, entry.key); found != look.panelColors.end())
                colored[found - look.panelColors.begin()] = qtText(entry.title);
            const bool isFound = entry.key.kind == ValueKey::Clusters || entry.key.kind == ValueKey::Labels;
            if (isFound || (entry.role && entry.role != Role::Id && entry.role != Role::Feature)) {
                splits_.push_back(entry.key);
                split_->addItem(qtText(entry.title).simplified());
                if (entry.key == look.splitBy)
                    split_->setCurrentIndex(split_->count() - 1);
            }
        }
        colors_->setText(colored.join(", "));
        colors_->setPlaceholderText("Columns or genes, with commas between them");
        colors_->setClearButtonEnabled(true);
    }

    Appearance& appearance_;
    std::shared_ptr<const Dataset> dataset_;
    std::vector<ValueKey> splits_{ValueKey()};
    QComboBox* split_ = new QComboBox;
    QLineEdit* colors_ = new QLineEdit;
    QLabel* hint_;
};

} // namespace

QWidget* makePanelChooser(Session& session, Appearance& appearance) {
    auto* button = new QToolButton;
    button->setDefaultAction(makeAction(button, "Panels…", {}, [button, &session, &appearance] {
        (new PanelsDialog(button, session, appearance))->open();
    }));
    button->setAutoRaise(true);
    button->setAccessibleName("Panels");
    button->setToolTip("A panel for each value of a column, or for each of several columns or genes");
    return button;
}

} // namespace driftmap
