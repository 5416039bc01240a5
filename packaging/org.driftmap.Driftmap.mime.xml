<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-driftmap">
    <comment>Driftmap map</comment>
    <icon name="org.driftmap.Driftmap"/>
    <glob pattern="*.driftmap"/>
    <magic priority="60">
      <match type="string" offset="0" value="\211DRIFTMAP"/>
    </magic>
  </mime-type>
</mime-info>
