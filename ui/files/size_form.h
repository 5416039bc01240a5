// The rows of a form that set a picture's size and its type.
#pragma once

#include "ui/draw/sheet.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFormLayout>

namespace driftmap {

class SizeForm : public QObject {
    Q_OBJECT

public:
    /// `present` gives the picture as the form now has it.
    SizeForm(QObject* parent, QFormLayout& form, const FigureStyle& first, std::function<Picture()> present);

    void apply(FigureStyle& style) const;

signals:
    void changed();

private:
    void show(const FigureStyle& style);
    void convertTo(ImageSize::Unit unit);
    void follow();

    std::function<Picture()> present_;
    ImageSize::Unit unit_ = ImageSize::Millimeters;
    QComboBox* presets_ = new QComboBox;
    QComboBox* units_ = new QComboBox;
    QDoubleSpinBox* width_ = new QDoubleSpinBox;
    QDoubleSpinBox* height_ = new QDoubleSpinBox;
    QCheckBox* fits_ = new QCheckBox("Fit the height to the picture");
    QSpinBox* dots_ = new QSpinBox;
    QComboBox* font_ = new QComboBox;
    QDoubleSpinBox* points_ = new QDoubleSpinBox;
    bool showing_ = false;
};

} // namespace driftmap
