// Exports the open project's connections and parts, and has sistema-bridge write its report.
// NOT TRIED IN EPLAN: written from its documented actions. See docs/eplan.md for the two schemes.
using System.Diagnostics;
using System.IO;
using System.Windows.Forms;
using Eplan.EplApi.ApplicationFramework;
using Eplan.EplApi.Base;
using Eplan.EplApi.Scripting;

public class SistemaBridge
{
    [Start]
    public void Run()
    {
        string folder = PathMap.SubstitutePath("$(DOC)");
        if (!Export("sistema-bridge connections", Path.Combine(folder, "connections.xlsx"))
            || !Export("sistema-bridge parts", Path.Combine(folder, "parts.xlsx")))
        {
            MessageBox.Show("The export failed. Check the two labeling schemes.", "sistema-bridge");
            return;
        }
        bool hasProject = File.Exists(Path.Combine(folder, "connections.safety.toml"));
        string input = hasProject ? "connections.safety.toml" : "connections.xlsx --parts parts.xlsx";
        ProcessStartInfo start = new ProcessStartInfo("sistema-bridge", "report " + input + " -o safety.html");
        start.WorkingDirectory = folder;
        start.UseShellExecute = false;
        start.RedirectStandardError = true;
        using (Process tool = Process.Start(start))
        {
            string message = tool.StandardError.ReadToEnd();
            tool.WaitForExit();
            MessageBox.Show(message, "sistema-bridge");
        }
    }

    // The old file goes first, so that a failed export cannot be assessed as if it were new.
    private static bool Export(string scheme, string file)
    {
        File.Delete(file);
        ActionCallingContext context = new ActionCallingContext();
        context.AddParameter("CONFIGSCHEME", scheme);
        context.AddParameter("LANGUAGE", "en_US");
        context.AddParameter("DESTINATIONFILE", file);
        return new CommandLineInterpreter().Execute("label", context) && File.Exists(file);
    }
}
