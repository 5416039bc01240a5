<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.driftmap.Driftmap</id>
  <name>Driftmap</name>
  <summary>Watch a table or a network settle into a map</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-only</project_license>
  <description>
    <p>
      Driftmap lays out the rows of a table, or the nodes of a network, so that similar ones lie together. Every
      difference between t-SNE and UMAP is a switch that can be flipped while the map forms.
    </p>
    <p>It shows the forces as fields, finds and names clusters, and exports pictures, coordinates and web pages.</p>
  </description>
  <launchable type="desktop-id">org.driftmap.Driftmap.desktop</launchable>
  <provides>
    <binary>driftmap</binary>
    <mediatype>application/x-driftmap</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
