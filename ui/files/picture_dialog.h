// Asks how a picture is to be exported, with a preview.
#pragma once

#include "ui/draw/figure.h"
#include "ui/state/job.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>

namespace driftmap {

struct PictureOptions {
    QSize pixels;
    QString title{};
    bool legend = true;
    Theme theme{};
};

/// Makes the picture from values that it holds, so that it can be painted on any thread.
using PictureSource = std::function<Picture(const PictureOptions&)>;

PictureSource figureSource(const Figure& figure);

/// For a drawing that fills any canvas of at least `naturalSize`.
PictureSource plotSource(const std::function<void(const Canvas&)>& paint, QSizeF naturalSize);

enum class PictureKind { Plot, Maps, Animation };

class PictureDialog : public QDialog {
    Q_OBJECT
public:
    /// Proposes a size of the given `shape`. Legend and title are offered only for maps.
    /// `previewing` outlives the dialog, so that closing it never waits for a preview.
    PictureDialog(QWidget* parent, Job& previewing, PictureSource source, QSize shape, PictureKind kind);

    Picture picture() const { return source_(options()); }
    /// "png", "svg", "pdf" or "gif".
    QString ending() const { return format_->currentText().left(3).toLower(); }
    PictureOptions options() const;

private:
    void refreshPreview();

    PictureSource source_;
    QComboBox* format_ = new QComboBox;
    QSpinBox* width_ = new QSpinBox;
    QSpinBox* height_ = new QSpinBox;
    QComboBox* background_ = new QComboBox;
    QLineEdit* title_ = new QLineEdit(this);
    QCheckBox* legend_ = new QCheckBox("Legend", this);
    QLabel* preview_ = new QLabel;
    Job& previewing_;
};

} // namespace driftmap
