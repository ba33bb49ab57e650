// Plays FOLDER/engine.ogg and streams FOLDER/music.ogg through libGDX's own OpenAL back end, with no window.

import com.badlogic.gdx.backends.lwjgl3.audio.OpenALLwjgl3Audio;
import com.badlogic.gdx.files.FileHandle;
import org.lwjgl.openal.AL10;

public class Jukebox {
  public static void main(String[] arguments) throws InterruptedException {
    FileHandle folder = new FileHandle(arguments[0]);
    OpenALLwjgl3Audio audio = new OpenALLwjgl3Audio();
    System.out.println(AL10.alGetString(AL10.AL_RENDERER));
    audio.newMusic(folder.child("music.ogg")).play();
    audio.newSound(folder.child("engine.ogg")).play(0.5f, 1.2f, -0.5f);
    for (int frame = 0; frame < 60; ++frame) {
      audio.update();
      Thread.sleep(16);
    }
    audio.dispose();
  }
}
