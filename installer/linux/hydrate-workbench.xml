<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hydrate-session">
    <comment>Hydrate Workbench session</comment>
    <sub-class-of type="application/zip"/>
    <icon name="hydrate-workbench"/>
    <glob pattern="*.hydrate"/>
  </mime-type>
</mime-info>
