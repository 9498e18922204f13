<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tfrdesk-project">
    <comment>TFR Desk project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="tfrdesk"/>
    <glob pattern="*.tfrproj"/>
  </mime-type>
</mime-info>
