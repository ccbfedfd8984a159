// Drops and pastes as the system does them, and not as events made up in the page.

/** `whileOver` runs before the files are let go. */
export async function dropFiles(page, files, whileOver = async () => undefined) {
  const session = await page.context().newCDPSession(page);
  const drag = (type) =>
    session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await drag('dragEnter');
  await drag('dragOver');
  await whileOver();
  await drag('drop');
  await session.detach();
}

/** Into whatever has the focus. */
export async function paste(page, text) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('ControlOrMeta+V');
}
