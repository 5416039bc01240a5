#pragma once
#include "engine/run/recipe.h"
namespace driftmap { struct MainWindow { void show(){} MainWindow& session(){return *this;} void open(const Recipe&){} }; }
