// Asks how a picture is to be exported, with a preview.
#pragma once

#include "ui/draw/figure.h"
#include "ui/files/size_form.h"
#include "ui/state/job.h"

#include <QCheckBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>

namespace driftmap {

/// Makes the picture from values that it holds, so that it can be painted on any thread. It gets the window's theme.
using PictureSource = std::function<Picture(const FigureStyle&, const Theme&)>;

PictureSource figureSource(const Figure& figure);
/// For a drawing that fills any canvas of at least `naturalSize`. Its type shrinks if the picture is smaller.
PictureSource plotSource(const std::function<void(const Canvas&)>& paint, QSizeF naturalSize);

/// The first two start from the map's own style, and only the first changes it.
enum class PictureKind { Maps, Plot, ContactSheet, Animation };

class PictureDialog : public QDialog {
    Q_OBJECT

public:
    /// The parts of a figure are offered if `figure` has scenes. `previewing` outlives the dialog, so that closing it
    /// never waits for a preview.
    PictureDialog(QWidget* parent, Job& previewing, PictureSource source, const FigureStyle& first, PictureKind kind,
                  const Figure& figure = {});

    Picture picture() const { return source_(chosenStyle(), Theme::of(palette())); }
    /// "png", "svg", "pdf" or "gif".
    QString ending() const { return format_->currentText().left(3).toLower(); }
    FigureStyle chosenStyle() const;

private:
    void addFigureRows(QFormLayout& form, const Figure& figure);
    void refreshPreview();

    PictureSource source_;
    FigureStyle first_;
    QComboBox* format_ = new QComboBox;
    SizeForm* size_ = nullptr;
    QComboBox* background_ = new QComboBox;
    QLineEdit* title_ = nullptr; // these are null where they are not offered
    QCheckBox* legend_ = nullptr;
    QLineEdit* legendTitle_ = nullptr;
    QLineEdit* letters_ = nullptr;
    QLineEdit* scores_ = nullptr;
    QLabel* preview_ = new QLabel;
    QLabel* measures_;
    Job& previewing_;
};

} // namespace driftmap
