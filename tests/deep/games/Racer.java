// A small game on LWJGL 3 that knows nothing of Earshot. It plays Ogg files as libGDX does: stb_vorbis decodes
// them, music is streamed in pieces, and every other sound takes the next idle source of a pool.
//
//   java -cp 'JARS/*' [-Drolloff=1] [-Dseconds=3] [-Dseed=N] Racer.java FOLDER
//
// FOLDER/music.ogg is streamed. FOLDER/engine.ogg loops on a car that drives past, with the given rolloff. Each
// other Ogg file there is played at least once, at a random place. With no seed, no two runs are alike.

import static org.lwjgl.openal.AL10.*;
import static org.lwjgl.openal.ALC10.*;
import static org.lwjgl.stb.STBVorbis.*;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.lwjgl.BufferUtils;
import org.lwjgl.openal.AL;
import org.lwjgl.openal.ALC;
import org.lwjgl.stb.STBVorbisInfo;

public class Racer {
  static final int POOL_SIZE = 16;
  static final int STREAM_BUFFERS = 3;
  static final int STREAM_FRAMES = 10240;

  /** An open Ogg file. */
  static class Decoder {
    final long handle;
    final STBVorbisInfo info = STBVorbisInfo.create();

    Decoder(File file) {
      handle = stb_vorbis_open_filename(file.getPath(), new int[1], null);
      if (handle == 0) throw new IllegalArgumentException("cannot decode " + file);
      stb_vorbis_get_info(handle, info);
    }

    /** Decodes up to that many frames into an OpenAL buffer. Returns false at the end of the file. */
    boolean fill(int buffer, int frames) {
      ShortBuffer samples = BufferUtils.createShortBuffer(frames * info.channels());
      samples.limit(stb_vorbis_get_samples_short_interleaved(handle, info.channels(), samples) * info.channels());
      if (!samples.hasRemaining()) return false;
      alBufferData(buffer, info.channels() == 1 ? AL_FORMAT_MONO16 : AL_FORMAT_STEREO16, samples, info.sample_rate());
      return true;
    }
  }

  /** Plays a file once, through a queue of a few buffers. */
  static class Music {
    final Decoder decoder;
    final int source = alGenSources();

    Music(File file) {
      decoder = new Decoder(file);
      alSourcei(source, AL_SOURCE_RELATIVE, AL_TRUE);
      alSourcef(source, AL_GAIN, 0.3f);
      for (int i = 0; i < STREAM_BUFFERS; ++i) queue(alGenBuffers());
      alSourcePlay(source);
    }

    void queue(int buffer) {
      if (decoder.fill(buffer, STREAM_FRAMES)) alSourceQueueBuffers(source, buffer);
    }

    void update() {
      while (alGetSourcei(source, AL_BUFFERS_PROCESSED) > 0) queue(alSourceUnqueueBuffers(source));
      boolean ranDry = alGetSourcei(source, AL_SOURCE_STATE) == AL_STOPPED;
      if (ranDry && alGetSourcei(source, AL_BUFFERS_QUEUED) > 0) alSourcePlay(source);
    }
  }

  final Random random = new Random(Long.getLong("seed", System.nanoTime()));
  final List<Integer> pool = new ArrayList<>();

  static int load(File file) {
    Decoder decoder = new Decoder(file);
    int buffer = alGenBuffers();
    decoder.fill(buffer, stb_vorbis_stream_length_in_samples(decoder.handle));
    stb_vorbis_close(decoder.handle);
    return buffer;
  }

  /** Returns the source that plays the buffer, or 0 if all are busy. */
  int play(int buffer, float x, float z, float rolloff, boolean loops) {
    for (int source : pool) {
      if (alGetSourcei(source, AL_SOURCE_STATE) == AL_PLAYING) continue;
      alSourcei(source, AL_BUFFER, buffer);
      alSourcei(source, AL_LOOPING, loops ? AL_TRUE : AL_FALSE);
      alSourcef(source, AL_GAIN, 0.5f);
      alSourcef(source, AL_ROLLOFF_FACTOR, rolloff);
      alSource3f(source, AL_POSITION, x, 0, z);
      alSourcePlay(source);
      return source;
    }
    return 0;
  }

  void run(File folder) throws InterruptedException {
    for (int i = 0; i < POOL_SIZE; ++i) pool.add(alGenSources());
    Collections.shuffle(pool, random);
    File[] files = folder.listFiles((parent, name) -> name.matches("(?!(music|engine)\\.ogg$).*\\.ogg"));
    Arrays.sort(files);
    List<Integer> effects = new ArrayList<>();
    for (File file : files) effects.add(load(file));
    Collections.shuffle(effects, random);

    Music music = new Music(new File(folder, "music.ogg"));
    float rolloff = Float.parseFloat(System.getProperty("rolloff", "1"));
    float lane = -3 - 2 * random.nextFloat();
    int car = play(load(new File(folder, "engine.ogg")), -40, lane, rolloff, true);
    double seconds = Double.parseDouble(System.getProperty("seconds", "3"));
    long start = System.nanoTime();
    int played = 0;
    for (double time = 0; time < seconds || played < effects.size(); time = (System.nanoTime() - start) / 1e9) {
      alSource3f(car, AL_POSITION, (float) (80 * time / seconds - 40), 0, lane);
      music.update();
      if (!effects.isEmpty() && random.nextInt(8) == 0) {
        int effect = effects.get(played % effects.size());
        if (play(effect, 20 * random.nextFloat() - 10, -1 - 10 * random.nextFloat(), 1, false) != 0) ++played;
      }
      Thread.sleep(16);
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    long device = alcOpenDevice((ByteBuffer) null);
    if (device == 0) throw new IllegalStateException("no sound device");
    long context = alcCreateContext(device, (IntBuffer) null);
    alcMakeContextCurrent(context);
    AL.createCapabilities(ALC.createCapabilities(device));
    System.out.println(alGetString(AL_RENDERER));
    new Racer().run(new File(arguments[0]));
    int error = alGetError();
    alcMakeContextCurrent(0);
    alcDestroyContext(context);
    alcCloseDevice(device);
    if (error != AL_NO_ERROR) throw new IllegalStateException("OpenAL error " + error);
  }
}
