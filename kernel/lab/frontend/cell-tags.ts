import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, InputDialog } from '@jupyterlab/apputils';
import { IMainMenu } from '@jupyterlab/mainmenu';
import { INotebookTracker } from '@jupyterlab/notebook';

const command = 'dynlab:cell-tags';

/** In place of JupyterLab's property inspector, whose forms and editors would be built at every start. */
export const cellTags: JupyterFrontEndPlugin<void> = {
  id: command,
  description: "Edits a cell's tags.",
  autoStart: true,
  requires: [INotebookTracker, IMainMenu, ICommandPalette],
  activate(app, notebooks: INotebookTracker, menu: IMainMenu, palette: ICommandPalette) {
    app.commands.addCommand(command, {
      label: 'Cell Tags…',
      isEnabled: () => notebooks.activeCell !== null && notebooks.currentWidget === app.shell.currentWidget,
      async execute() {
        const model = notebooks.activeCell?.model;
        if (!model) return;
        const text = [model.getMetadata('tags') ?? []].flat().join(', ');
        const { value } = await InputDialog.getText({
          title: 'Cell tags',
          label: 'Separate them by commas. The grader does not run a cell with skip-grading.',
          text,
        });
        if (value === null || value === text) return;
        const tags = [...new Set(value.split(/[\s,]+/).filter(Boolean))];
        if (tags.length > 0) model.setMetadata('tags', tags);
        else model.deleteMetadata('tags');
      },
    });
    app.contextMenu.addItem({ command, selector: '.jp-Notebook .jp-Cell', rank: 12 });
    menu.editMenu.addGroup([{ command }], 9);
    palette.addItem({ command, category: 'Notebook Cell Operations' });
  },
};
