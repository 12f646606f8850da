// The rasteriser as JavaScript sees it. lib/native/scene.ts declares the same values.
#pragma once

#include <napi.h>

#include <memory>

#include "binding/read.h"
#include "raster/scene.h"

namespace leapwave::binding {

// Builds a scene from a SceneSpec, and throws if any part of it is malformed.
std::shared_ptr<const raster::Scene> read_scene(const Input& spec);

// Adds paint(sceneSpec, component, samples, threads) and openShares(sceneSpec, component, samples).
void export_scene(Napi::Env env, Napi::Object exports);

}  // namespace leapwave::binding
